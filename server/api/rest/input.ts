import { z } from 'zod';
import { PrecedentError } from '@/server/errors';
import { getErrorMessage } from '@/server/system-error';
import { type Endpoint, parsePathParameter } from './endpoints';

function withoutWrappers(schema: z.core.$ZodType): z.core.$ZodType {
  const wraps =
    schema instanceof z.ZodOptional ||
    schema instanceof z.ZodNullable ||
    schema instanceof z.ZodDefault;
  return wraps ? withoutWrappers(schema.def.innerType) : schema;
}

/**
 * Converts text from the address to the field's type. Text that does not fit is left for zod to
 * refuse.
 */
function fromText(texts: readonly string[], field: z.core.$ZodType): unknown {
  const schema = withoutWrappers(field);
  if (schema instanceof z.ZodArray) return texts.map((text) => fromText([text], schema.element));
  const text = texts.at(-1) ?? '';
  if (schema instanceof z.ZodNumber && /^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  if (schema instanceof z.ZodBoolean && /^(true|false)$/.test(text)) return text === 'true';
  return text;
}

/** Reads the body as JSON whatever its declared type, because `curl -d` declares a form. */
async function bodyOf(request: Request): Promise<object> {
  const bytes = await request.arrayBuffer();
  let body: unknown;
  try {
    body = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes).trim() || '{}');
  } catch (error) {
    throw new PrecedentError(
      'bad-input',
      `The body is not JSON in UTF-8: ${getErrorMessage(error)}`,
    );
  }
  if (typeof body === 'object' && body !== null && !Array.isArray(body)) return body;
  throw new PrecedentError('bad-input', 'The body must be a JSON object.');
}

/**
 * Gathers a procedure's input from the request. An unknown field is refused, since ignoring a
 * misspelt one would silently drop a filter or a setting.
 */
export async function readInput(
  request: Request,
  { fields, segments }: Endpoint,
  path: readonly string[],
) {
  const input = new Map<string, unknown>();
  const fieldNamed = (name: string) => {
    const field = fields.get(name);
    if (field) return field;
    const known = [...fields.keys()].filter((key) => !segments.includes(`{${key}}`)).join(', ');
    const message = `There is no field “${name.slice(0, 100)}” here. The fields are: ${known || 'none'}.`;
    throw new PrecedentError('bad-input', message);
  };

  const { searchParams } = new URL(request.url);
  for (const name of searchParams.keys()) {
    input.set(name, fromText(searchParams.getAll(name), fieldNamed(name)));
  }
  for (const [name, value] of Object.entries(
    request.method === 'POST' ? await bodyOf(request) : {},
  )) {
    fieldNamed(name);
    input.set(name, value);
  }
  // The path comes last, so that a body cannot name another workspace.
  segments.forEach((segment, index) => {
    const name = parsePathParameter(segment);
    if (name) input.set(name, fromText([path[index] ?? ''], fieldNamed(name)));
  });
  return fields.size === 0 ? undefined : Object.fromEntries(input);
}
