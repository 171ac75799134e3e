import type { AnyTRPCProcedure, AnyTRPCRouter } from '@trpc/server';
import { z } from 'zod';
import type { Access } from '../trpc';
import type { RestMeta } from './meta';

/** A procedure, as the REST API, its description and the access tests see it. */
interface ApiProcedure {
  readonly name: string;
  readonly type: 'query' | 'mutation' | 'subscription';
  readonly access: Access | undefined;
  readonly rest: RestMeta | undefined;
  /** The fields of all its inputs together. */
  readonly fields: ReadonlyMap<string, z.ZodType>;
  readonly output: z.ZodType | undefined;
}

export interface Endpoint extends ApiProcedure {
  readonly rest: RestMeta;
  readonly segments: readonly string[];
}

interface Definition {
  readonly type: ApiProcedure['type'];
  readonly meta?: { access?: Access; openapi?: RestMeta };
  readonly inputs: readonly unknown[];
  readonly output?: z.ZodType;
}

export function listProcedures(router: AnyTRPCRouter): ApiProcedure[] {
  const all = router._def.procedures as Record<string, AnyTRPCProcedure>;
  return Object.entries(all).map(([name, procedure]) => {
    const { type, meta, inputs, output } = procedure._def as Definition;
    const fields = inputs.flatMap((input) =>
      input instanceof z.ZodObject ? Object.entries<z.ZodType>(input.shape) : [],
    );
    return {
      name,
      type,
      access: meta?.access,
      rest: meta?.openapi,
      fields: new Map(fields),
      output,
    };
  });
}

export function listEndpoints(router: AnyTRPCRouter): Endpoint[] {
  return listProcedures(router).flatMap(({ rest, ...procedure }) =>
    rest ? [{ ...procedure, rest, segments: rest.path.split('/').slice(1) }] : [],
  );
}

/** The field that a segment such as `{workspace}` stands for. */
export function parsePathParameter(segment: string): string | undefined {
  return /^\{(.+)\}$/.exec(segment)?.[1];
}

/** The endpoints at a path, whatever their method. `/rules/releases` wins over `/rules/{id}`. */
export function matchEndpoints(
  endpoints: readonly Endpoint[],
  path: readonly string[],
): Endpoint[] {
  const fixedSegments = ({ segments }: Endpoint) =>
    segments.filter((one) => !parsePathParameter(one)).length;
  return endpoints
    .filter(({ segments }) => segments.length === path.length)
    .filter(({ segments }) =>
      segments.every((one, index) => one === path[index] || parsePathParameter(one)),
    )
    .sort((a, b) => fixedSegments(b) - fixedSegments(a));
}
