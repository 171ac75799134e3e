import clsx from 'clsx';
import { count, number } from '@/components/ui/format';
import { Notice } from '@/components/ui/notice';
import { SentenceText } from '@/components/ui/sentence';
import { Table } from '@/components/ui/table';
import type { FormulaTrial } from './types';

interface FormulaPreviewProps {
  trial: FormulaTrial;
  formula: string;
  name: string;
  /** The formula has changed since this was worked out. */
  isStale: boolean;
}

export function FormulaPreview({
  trial: { problem, preview },
  formula,
  name,
  isStale,
}: FormulaPreviewProps) {
  return (
    <section
      aria-label="Preview"
      aria-busy={isStale}
      className={clsx('space-y-2', isStale && 'opacity-70')}
    >
      {problem && (
        <Notice tone="warn">
          <p>{problem.message}</p>
          {problem.character !== null && !isStale && (
            <Place formula={formula} character={problem.character} />
          )}
        </Notice>
      )}
      {preview && <Values preview={preview} name={name} />}
    </section>
  );
}

/** The formula, with the word or sign at which the mistake starts marked. */
function Place({ formula, character }: { formula: string; character: number }) {
  const rest = formula.slice(character - 1);
  const marked = /^(\[[^\]]*\]|"[^"]*"|[\p{L}\p{N}_]+|.)/su.exec(rest)?.[0] ?? ' ';
  return (
    <p className="mt-1 font-mono text-xs break-words whitespace-pre-wrap">
      <span className="sr-only">At character {character}: </span>
      {formula.slice(0, character - 1)}
      <mark className="rounded-sm bg-bad-soft font-semibold text-bad underline decoration-wavy">
        {marked}
      </mark>
      {rest.slice(marked.length)}
    </p>
  );
}

const Cell = ({ value }: { value: string | null }) =>
  value === null ? (
    <span className="font-normal text-muted italic">missing</span>
  ) : (
    <span className="line-clamp-2">{value}</span>
  );

function Values({
  preview,
  name,
}: {
  preview: NonNullable<FormulaTrial['preview']>;
  name: string;
}) {
  const { sentence, inputs, rows, tried, tableRows, missing, failed, least, most } = preview;
  const scope =
    tried === tableRows
      ? `all ${count(tried, 'row')}`
      : `${number(tried)} of the ${number(tableRows)} rows`;
  return (
    <>
      <p className="leading-relaxed">
        This is <SentenceText sentence={sentence} />.
      </p>
      <Table label="The formula on some rows">
        <thead>
          <tr>
            {[preview.idColumn ?? 'Row', ...inputs, name.trim() || 'Result'].map((heading, at) => (
              <th key={at} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={row.id}>
              <th scope="row">{row.id}</th>
              {row.inputs.map((value, at) => (
                <td key={at}>
                  <Cell value={value} />
                </td>
              ))}
              <td className="bg-accent-soft/40 font-semibold">
                <Cell value={row.value} />
              </td>
            </tr>
          ))}
        </tbody>
      </Table>
      <p className="text-xs text-muted">
        Tried on {scope}. {least !== null && `It runs from ${least} to ${most}. `}
        {missing === 0 ? 'It is never missing.' : `It is missing in ${count(missing, 'row')}.`}
        {failed > 0 &&
          ` It cannot be calculated for ${count(failed, 'row')}: the work or the number is too large.`}
      </p>
      {preview.isProtected && (
        <Notice tone="warn">
          It uses a protected column, so it is protected too: no rule may use it.
        </Notice>
      )}
    </>
  );
}
