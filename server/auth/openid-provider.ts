/** The OpenID Connect provider as next-auth needs it, widened to what real providers do. */
import type { OAuthConfig } from 'next-auth/providers/oauth';
import { type BaseClient, custom, type TokenSet } from 'openid-client';
import type { Environment } from '../environment';
import { logger } from '../logger';
import { getErrorMessage } from '../system-error';

const CLOCK_TOLERANCE_SECONDS = 10;

/** Reads how an ID token says that it is signed, and accepts only what the provider has announced. */
function readAlgorithm({ id_token: token = '' }: TokenSet, { issuer }: BaseClient): string {
  const header = Buffer.from(token.split('.')[0]!, 'base64url').toString();
  const { alg } = JSON.parse(header || '{}') as { alg?: string };
  const announced = (issuer.id_token_signing_alg_values_supported ?? []) as string[];
  // Every provider must offer RS256, whether it says so or not.
  if (alg && alg !== 'none' && ['RS256', ...announced].includes(alg)) return alg;
  throw new Error(`The ID token is signed with ${alg ?? 'nothing'}, which is not accepted.`);
}

/**
 * A client of openid-client checks signatures of one algorithm, which is fixed when it is made. So
 * the code is exchanged first, and a second client with the token's algorithm runs all the checks.
 */
function makeChecker(client: BaseClient, tokens: TokenSet): BaseClient {
  const checker = new client.issuer.Client({
    ...client.metadata,
    id_token_signed_response_alg: readAlgorithm(tokens, client),
  });
  checker[custom.clock_tolerance] = CLOCK_TOLERANCE_SECONDS;
  checker.grant = () => Promise.resolve(tokens);
  return checker;
}

/** Many providers put the name and the address only at UserInfo. The ID token's own claims prevail. */
async function readClaims(client: BaseClient, tokens: TokenSet): Promise<object> {
  const claims = tokens.claims();
  if ((claims.name && claims.email) || !client.issuer.userinfo_endpoint) return claims;
  try {
    // Given the tokens, openid-client checks that the answer is about the same subject.
    return { ...(await client.userinfo(tokens)), ...claims };
  } catch (error) {
    logger.warn({ cause: getErrorMessage(error) }, "sign-in: the provider's UserInfo failed");
    return claims;
  }
}

export function describeProvider(
  issuer: string,
  environment: Environment,
): OAuthConfig<{ sub: string }> {
  return {
    id: 'oidc',
    name: environment.OIDC_NAME,
    type: 'oauth',
    wellKnown: `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`,
    clientId: environment.OIDC_CLIENT_ID,
    clientSecret: environment.OIDC_CLIENT_SECRET,
    authorization: { params: { scope: 'openid profile email' } },
    idToken: true,
    checks: ['pkce', 'state', 'nonce'],
    httpOptions: { timeout: 15_000 },
    token: {
      async request({ client, provider, params, checks }) {
        if (params.state !== checks.state) throw new Error('The state does not match.');
        const tokens = await client.grant({
          grant_type: 'authorization_code',
          code: params.code,
          redirect_uri: provider.callbackUrl,
          code_verifier: checks.code_verifier,
        });
        return {
          tokens: await makeChecker(client, tokens).callback(provider.callbackUrl, params, checks),
        };
      },
    },
    userinfo: { request: ({ client, tokens }) => readClaims(client, tokens as TokenSet) },
    profile: ({ sub }) => ({ id: sub }),
  };
}
