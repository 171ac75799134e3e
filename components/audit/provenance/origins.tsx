import Link from 'next/link';
import { useWorkspace } from '@/components/shell/workspace';
import { Badge } from '@/components/ui/badge';
import { Row, Rows, Section } from '@/components/ui/card';
import { capitalised } from '@/components/ui/format';
import { RuleLine, SentenceText } from '@/components/ui/sentence';
import { Table } from '@/components/ui/table';
import { Time } from '@/components/ui/time';
import type { Outputs } from '@/server/api/root';

type Origins = Outputs['provenance']['trace']['origins'];
type Version = Origins['versions'][number];

const HOW = { learned: 'Learned', written: 'Written', basic: 'From the sources' };

/** Who made a version, where and why, in a sentence. */
export function Authorship({ version }: { version: Version }) {
  const { path, nameOf } = useWorkspace();
  const { how, by, time, why, rationale, proposal, revision, inquiry, method } = version;
  const ofInquiry = (
    <Link className="link" href={path(`/inquiries/${inquiry}`)}>
      inquiry {inquiry}
    </Link>
  );
  if (how === 'basic') return <>It was among the basic rules that {ofInquiry} started from.</>;
  if (how === 'learned') {
    return (
      <>
        Learned from the team’s judgements by “{method}” in {ofInquiry}, which {nameOf(by)} started,
        and proposed on <Time value={time} />.
      </>
    );
  }
  return (
    <>
      Written by {nameOf(by)} in {revision > 1 && `revision ${revision} of `}
      <Link className="link" href={path(`/review/${proposal}`)}>
        proposal {proposal}
      </Link>{' '}
      on <Time value={time} />. {why ? `Why: “${why}”` : rationale ? '' : 'No reason was given.'}
      {rationale && ` Its row of the table says: “${rationale}”`}
    </>
  );
}

export function HowBadge({ version: { how } }: { version: Version }) {
  return <Badge tone={how === 'written' ? 'warn' : 'accent'}>{HOW[how]}</Badge>;
}

export function RuleOrigins({ origins }: { origins: Origins }) {
  const { path } = useWorkspace();
  const { versions, conclusion, conditions } = origins;
  const { sentence } = versions.at(-1)!;
  const parts = [
    { words: sentence.conclusion, ...conclusion },
    ...conditions.map((origin, at) => ({ words: sentence.conditions[at]!, ...origin })),
  ];
  if (versions.length === 1) {
    return (
      <Section title="Who made it, and why">
        <p>
          <Authorship version={versions[0]!} /> This is its first version, so that goes for each of
          its conditions.
        </p>
      </Section>
    );
  }
  return (
    <>
      <Section title="Who made it, and why">
        <Table wrapsHeadings label="Where each part came from">
          <thead>
            <tr>
              <th scope="col">Parts of the rule</th>
              <th scope="col">Origin</th>
            </tr>
          </thead>
          <tbody>
            {versions.map((version, place) => {
              const own = parts.filter((part) => part.version === place);
              return (
                own.length > 0 && (
                  <tr key={place} className="align-top">
                    <td className="w-1/2 space-y-1">
                      {own.map(({ words, was }, at) => (
                        <p key={at}>
                          <SentenceText sentence={words} />
                          {was && <span className="text-muted"> (it was “{was}”)</span>}
                        </p>
                      ))}
                    </td>
                    <td>
                      <Authorship version={version} />
                    </td>
                  </tr>
                )
              );
            })}
          </tbody>
        </Table>
      </Section>
      <Section title="Its versions" lead="The oldest comes first.">
        <Rows aria-label="Versions">
          {versions.map((version, at) => (
            <Row key={at} className="space-y-1">
              <p className="text-xs font-semibold">
                {version.rule === null ? (
                  'Not released'
                ) : at === versions.length - 1 ? (
                  `Rule ${version.rule}, this rule`
                ) : (
                  <Link className="link" href={path(`/rules/${version.rule}`)}>
                    Rule {version.rule}
                  </Link>
                )}
              </p>
              <p>
                <RuleLine rule={version.sentence} />
              </p>
              <p className="text-xs text-muted">
                <Authorship version={version} />
                {version.dropped.map((words) => ` “${capitalised(words)}” was taken out.`)}
                {version.isMatched &&
                  ' Several rules changed at once, and the log does not say which became which. The version above is the one most like this.'}
              </p>
            </Row>
          ))}
        </Rows>
      </Section>
    </>
  );
}
