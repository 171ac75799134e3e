import { z } from 'zod';
import {
  createDocument,
  type ZodOpenApiOperationObject,
  type ZodOpenApiPathsObject,
} from 'zod-openapi';
import manifest from '@/package.json';
import { appRouter } from '../root';
import { type Endpoint, listEndpoints } from './endpoints';

const place = z.object({ file: z.string().optional(), line: z.int(), column: z.int() });
const problem = z.object({
  severity: z.enum(['error', 'warning']),
  message: z.string(),
  place: place.optional(),
});
const refusal = z
  .object({ code: z.string(), message: z.string(), problems: z.array(problem).optional() })
  .meta({ id: 'Refusal' });

const json = (schema: z.ZodType | undefined) => ({ 'application/json': { schema } });

function operationOf({
  name,
  access,
  rest,
  fields,
  segments,
  output,
}: Endpoint): ZodOpenApiOperationObject {
  const inPath = ([field]: [string, unknown]) => segments.includes(`{${field}}`);
  const objectOf = (entries: [string, z.ZodType][]) => z.object(Object.fromEntries(entries));
  const others = objectOf(
    [...fields].filter((entry) => !inPath(entry) && entry[0] !== 'commandId'),
  );
  const key = fields.get('commandId')?.describe('A retry with the same key records nothing new.');
  return {
    operationId: name.replaceAll('.', '-'),
    summary: rest.summary,
    description: `Access: ${access}.`,
    tags: rest.tags,
    requestParams: {
      path: objectOf([...fields].filter(inPath)),
      ...(rest.method === 'GET' && { query: others }),
      ...(key && { header: z.object({ 'Idempotency-Key': key }) }),
    },
    ...(rest.method === 'POST' && { requestBody: { content: json(others) } }),
    responses: {
      200: { description: 'Done.', content: json(output) },
      401: { description: 'No valid token was sent.', content: json(refusal) },
      default: { description: 'Refused. The message says why.', content: json(refusal) },
    },
  };
}

/** The OpenAPI description, made from the same schemas that check each request and answer. */
export function openApiDocument(): object {
  const paths: ZodOpenApiPathsObject = {};
  for (const endpoint of listEndpoints(appRouter)) {
    const { path, method } = endpoint.rest;
    paths[path] = { ...paths[path], [method.toLowerCase()]: operationOf(endpoint) };
  }
  return createDocument({
    openapi: '3.1.0',
    info: { title: 'Precedent', version: manifest.version, description: manifest.description },
    servers: [{ url: '/api/v1' }],
    security: [{ token: [] }],
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    paths,
  });
}
