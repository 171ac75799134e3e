import { z } from 'zod';

/** The values to put wherever an input asks for a number, a uuid or a predicate. */
interface Ids {
  readonly number: number;
  readonly uuid: string;
  readonly concept: string;
}

function sample(schema, ids: Ids) {
  if ('const' in schema) return schema.const;
  if (schema.enum) return schema.enum[0];
  if (schema.anyOf ?? schema.oneOf) return sample((schema.anyOf ?? schema.oneOf)[0], ids);
  switch ([schema.type].flat()[0]) {
    case 'object':
      return Object.fromEntries(
        (schema.required ?? []).map((key) => [key, sample(schema.properties[key], ids)]),
      );
    case 'array':
      return [sample(schema.items ?? {}, ids)];
    case 'integer':
    case 'number':
      return Math.min(Math.max(ids.number, schema.minimum ?? 0), schema.maximum ?? Infinity);
    case 'boolean':
      return true;
    case 'string':
      if (schema.format === 'uuid') return ids.uuid;
      if (!schema.pattern || new RegExp(schema.pattern).test('sample')) return 'sample';
      return [ids.concept, ...[16, 20, 24, 32, 64].map((length) => '0'.repeat(length))].find(
        (text) => new RegExp(schema.pattern).test(text),
      );
    default:
      return null;
  }
}

/** An input for a procedure with its required fields filled in, made from their schemas. */
export function sampleInput({ fields }, ids: Ids) {
  if (fields.size === 0) return undefined;
  const schema = z.toJSONSchema(z.object(Object.fromEntries(fields)), {
    io: 'input',
    unrepresentable: 'any',
  });
  return sample(schema, ids);
}
