# This file has been checked with `docker-compose config`, but has never been run.
#
# PostgreSQL takes its password only when it first creates its volume, so the password must stay the
# same from then on. Write it to a file named .env, once, and put any other setting there too:
#
#   [ -e .env ] || (umask 077; echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" > .env)
#   docker compose up
#
# The log of `web` shows the one-time link for the first administrator.
x-precedent: &precedent
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 35s
  environment:
    DATABASE_URL: postgresql://precedent:${POSTGRES_PASSWORD:?Write it to .env, as compose.yaml shows}@postgres/precedent
    PRECEDENT_URL: ${PRECEDENT_URL:-http://localhost:3000}
    PRECEDENT_BEHIND_PROXY: ${PRECEDENT_BEHIND_PROXY:-}
    PRECEDENT_LOG_LEVEL: ${PRECEDENT_LOG_LEVEL:-}
    PRECEDENT_METRICS_TOKEN: ${PRECEDENT_METRICS_TOKEN:-}
    PRECEDENT_WEBHOOK_HOSTS: ${PRECEDENT_WEBHOOK_HOSTS:-}
    SMTP_URL: ${SMTP_URL:-}
    MAIL_FROM: ${MAIL_FROM:-}
    OIDC_ISSUER: ${OIDC_ISSUER:-}
    OIDC_CLIENT_ID: ${OIDC_CLIENT_ID:-}
    OIDC_CLIENT_SECRET: ${OIDC_CLIENT_SECRET:-}
    OIDC_NAME: ${OIDC_NAME:-}
    OIDC_ADMIT_ALL: ${OIDC_ADMIT_ALL:-}
  depends_on:
    postgres:
      condition: service_healthy

services:
  web:
    <<: *precedent
    command: [serve, --no-worker]
    ports: ['127.0.0.1:3000:3000']
    healthcheck:
      test:
        - CMD
        - node
        - -e
        - "fetch('http://127.0.0.1:3000/api/health/ready').then(({ ok }) => process.exit(Number(!ok)))"
      interval: 15s

  worker:
    <<: *precedent
    command: [worker]

  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: precedent
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Write it to .env, as compose.yaml shows}
    volumes: ['postgres:/var/lib/postgresql']
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=precedent]
      interval: 3s
      retries: 20

volumes:
  postgres:
