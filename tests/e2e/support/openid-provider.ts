/** A strict OpenID Connect provider on loopback, which gives names and addresses only at UserInfo. */
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';

const KEYS = {
  RS256: () => generateKeyPairSync('rsa', { modulusLength: 2048 }),
  ES256: () => generateKeyPairSync('ec', { namedCurve: 'P-256' }),
};
const HOUR = 3600;

export async function startProvider(algorithm) {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const client = { client_id: 'precedent', client_secret: 'not a real secret' };
  /** The claims of the next visitor, or the error with which they are sent back. */
  let visitor;

  async function signIn(provider, request, response) {
    if (visitor.error) return provider.interactionFinished(request, response, visitor);
    const grant = new provider.Grant({ accountId: visitor.sub, clientId: client.client_id });
    grant.addOIDCScope('openid profile email');
    const result = { login: { accountId: visitor.sub }, consent: { grantId: await grant.save() } };
    return provider.interactionFinished(request, response, result);
  }

  /** The app's address is known only once it has started with these settings. */
  function register(appUrl) {
    const provider = new Provider(issuer, {
      clients: [
        {
          ...client,
          redirect_uris: [`${appUrl}/api/auth/callback/oidc`],
          id_token_signed_response_alg: algorithm,
        },
      ],
      jwks: { keys: [KEYS[algorithm]().privateKey.export({ format: 'jwk' })] },
      claims: { profile: ['name', 'preferred_username'], email: ['email', 'email_verified'] },
      findAccount: (_, accountId) => ({ accountId, claims: () => visitor }),
      features: { devInteractions: { enabled: false } },
      ttl: { AccessToken: HOUR, Grant: HOUR, IdToken: HOUR, Interaction: HOUR, Session: HOUR },
    });
    const serve = provider.callback();
    server.on('request', (request, response) =>
      request.url.startsWith('/interaction/')
        ? signIn(provider, request, response)
        : serve(request, response),
    );
  }

  return {
    settings: {
      OIDC_ISSUER: issuer,
      OIDC_CLIENT_ID: client.client_id,
      OIDC_CLIENT_SECRET: client.client_secret,
      OIDC_NAME: 'Company login',
    },
    register,
    /** Makes the provider forget whom a browser was, and take it for this person. */
    async expect(page, who) {
      visitor = who;
      await page.context().clearCookies({ name: /^_session/ });
    },
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}
