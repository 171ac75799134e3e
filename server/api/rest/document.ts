import { z } from 'zod';
import {
  createDocument,
  type ZodOpenApiOperationObject,
  type ZodOpenApiPathsObject,
} from 'zod-openapi';
import manifest from '@/package.json';
import { appRouter } from '../root';
import { type Endpoint, listEndpoints, parsePathParameter } from './endpoints';
import { FILE_ROUTES, type FileRoute } from './file-routes';

const place = z.object({ file: z.string().optional(), line: z.int(), column: z.int() });
const problem = z.object({
  severity: z.enum(['error', 'warning']),
  message: z.string(),
  place: place.optional(),
});
const refusal = z
  .object({ code: z.string(), message: z.string(), problems: z.array(problem).optional() })
  .meta({ id: 'Refusal' });

const idempotencyKey = z
  .string()
  .regex(/^("[\w.-]{8,100}"|[\w.-]{8,100})$/)
  .optional();

const json = (schema: z.ZodType | undefined) => ({ 'application/json': { schema } });

const REFUSALS = {
  401: { description: 'No valid token was sent.', content: json(refusal) },
  default: { description: 'Refused. The message says why.', content: json(refusal) },
};

const asBytes = (types: readonly string[]) =>
  Object.fromEntries(
    types.map((type) => [type, { schema: { type: 'string', format: 'binary' } as const }]),
  );

function describeFileRoute(route: FileRoute): ZodOpenApiOperationObject {
  const { name, summary, access, path, query, takes, gives } = route;
  const numbered = path.split('/').flatMap((segment) => parsePathParameter(segment) ?? []);
  const inPath = Object.fromEntries(numbered.map((field) => [field, z.int()]));
  return {
    operationId: `files-${name}`,
    summary,
    description: `Access: ${access}.`,
    tags: ['files'],
    requestParams: { path: z.object({ workspace: z.uuid(), ...inPath }), ...(query && { query }) },
    ...(takes && { requestBody: { required: true, content: asBytes([takes]) } }),
    responses: {
      200: {
        description: 'Done.',
        content: gives instanceof z.ZodType ? json(gives) : asBytes(gives),
      },
      ...REFUSALS,
    },
  };
}

function describeEndpoint({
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
  const key =
    fields.has('commandId') &&
    idempotencyKey.describe(
      'A retry with the same key records nothing new. The same key with another body gets 422.',
    );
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
    ...(rest.method === 'POST' && {
      requestBody: { required: !others.safeParse({}).success, content: json(others) },
    }),
    responses: {
      200: { description: 'Done.', content: json(output) },
      ...REFUSALS,
    },
  };
}

/** The OpenAPI description, made from the same schemas that check each request and answer. */
export function openApiDocument(): object {
  const paths: ZodOpenApiPathsObject = {};
  for (const endpoint of listEndpoints(appRouter)) {
    const { path, method } = endpoint.rest;
    paths[path] = { ...paths[path], [method.toLowerCase()]: describeEndpoint(endpoint) };
  }
  for (const route of FILE_ROUTES) {
    const operation = { [route.takes ? 'post' : 'get']: describeFileRoute(route) };
    paths[`/workspaces/{workspace}/files${route.path}`] = operation;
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
