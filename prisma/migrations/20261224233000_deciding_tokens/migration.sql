ALTER TABLE "api_tokens" ADD COLUMN "only_decides" BOOLEAN NOT NULL DEFAULT false;
