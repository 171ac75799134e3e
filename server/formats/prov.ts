/** A rule's provenance in PROV-JSON (W3C Member Submission, 24 April 2013). */

interface Step {
  readonly id: string;
  readonly kind: string;
  readonly title: string;
  readonly events: readonly number[];
  readonly from: readonly string[];
}

interface Logged {
  readonly position: number;
  readonly type: string;
  readonly actor: string | null;
  readonly time: string;
  readonly hash: string;
}

interface Provenance {
  readonly workspace: string;
  readonly rule: { readonly id: number; readonly concept: string; readonly clause: string };
  /** Its versions, the oldest first and the rule itself last. `position` is of the event that first held each. */
  readonly versions: readonly {
    readonly rule: number | null;
    readonly clause: string;
    readonly how: string;
    readonly position: number;
  }[];
  /** In order, ending in the step that made the rule. */
  readonly nodes: readonly Step[];
  readonly events: readonly Logged[];
}

type Attributes = Record<string, string | number | { $: string; type: string }>;

const qualified = (name: string) => ({ $: name, type: 'prov:QUALIFIED_NAME' });

/**
 * Each event is an activity that generates a record, and each step is a collection of records.
 * The format has no nulls and no nested objects, so an event's data is left to the audit file,
 * where its position and hash find it.
 */
export function provDocument({ workspace, rule, versions, nodes, events }: Provenance) {
  const sections: Record<string, Record<string, Attributes>> = {};
  const counts = new Map<string, number>();
  const define = (section: string, id: string, attributes: Attributes) =>
    void ((sections[section] ??= {})[id] = attributes);
  function relate(section: string, attributes: Attributes) {
    counts.set(section, (counts.get(section) ?? 0) + 1);
    define(section, `_:${section}${counts.get(section)}`, attributes);
  }

  for (const { position, type, actor, time, hash } of events) {
    const [activity, entity] = [`log:event-${position}`, `log:record-${position}`];
    const agent = actor === null ? 'precedent:software' : `log:member-${actor}`;
    define('agent', agent, {
      'prov:type': qualified(actor === null ? 'prov:SoftwareAgent' : 'prov:Agent'),
    });
    define('activity', activity, {
      'prov:type': qualified(`precedent:${type}`),
      'prov:startTime': time,
      'prov:endTime': time,
    });
    define('entity', entity, { 'precedent:position': position, 'precedent:hash': hash });
    relate('wasGeneratedBy', {
      'prov:entity': entity,
      'prov:activity': activity,
      'prov:time': time,
    });
    relate('wasAssociatedWith', { 'prov:activity': activity, 'prov:agent': agent });
  }
  for (const { id, kind, title, events: positions, from } of nodes) {
    define('entity', `log:${id}`, {
      'prov:type': qualified('prov:Collection'),
      'prov:label': title,
      'precedent:step': kind,
    });
    for (const position of positions)
      relate('hadMember', {
        'prov:collection': `log:${id}`,
        'prov:entity': `log:record-${position}`,
      });
    for (const source of from) {
      relate('wasDerivedFrom', {
        'prov:generatedEntity': `log:${id}`,
        'prov:usedEntity': `log:${source}`,
      });
      relate('used', {
        'prov:activity': `log:event-${positions.at(-1)}`,
        'prov:entity': `log:${source}`,
      });
    }
  }
  const made = `log:rule-${rule.id}`;
  let earlier: string | undefined;
  for (const { rule: id, clause, how, position } of versions) {
    const version = id === null ? `log:draft-${how}-${position}` : `log:rule-${id}`;
    define('entity', version, {
      'prov:type': qualified('precedent:Rule'),
      'prov:label': id === null ? 'A version that was not released' : `Rule ${id}`,
      'prov:value': clause,
      'precedent:concept': rule.concept,
      'precedent:how': how,
    });
    relate('wasDerivedFrom', {
      'prov:generatedEntity': version,
      'prov:usedEntity': `log:record-${position}`,
    });
    if (earlier) {
      relate('wasDerivedFrom', {
        'prov:generatedEntity': version,
        'prov:usedEntity': earlier,
        'prov:type': qualified('prov:Revision'),
      });
    }
    earlier = version;
  }
  relate('wasDerivedFrom', {
    'prov:generatedEntity': made,
    'prov:usedEntity': `log:${nodes.at(-1)?.id}`,
  });

  return {
    prefix: { precedent: 'urn:precedent:terms:', log: `urn:precedent:workspace:${workspace}:` },
    ...sections,
  };
}
