ALTER TABLE "links"
    ADD COLUMN "email" TEXT,
    ADD COLUMN "mailed_secret_hash" TEXT,
    ADD COLUMN "position" INTEGER NOT NULL DEFAULT 0;
CREATE UNIQUE INDEX "links_mailed_secret_hash_key" ON "links" ("mailed_secret_hash");

-- An unused invitation takes the position of the last change of roles before it was made.
UPDATE "links" SET "position" = coalesce((
    SELECT max(e."position") FROM "events" e
    WHERE e."workspace_id" = "links"."workspace_id"::uuid
      AND e."type" IN ('MemberAdded', 'RoleChanged') AND e."time" <= "links"."created_at"), 0)
WHERE "kind" = 'invitation';

CREATE TABLE "notice_cursors" (
    "workspace_id" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    CONSTRAINT "notice_cursors_pkey" PRIMARY KEY ("workspace_id"),
    CONSTRAINT "notice_cursors_workspace_id_fkey" FOREIGN KEY ("workspace_id")
        REFERENCES "workspaces" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

-- Nobody is told of what happened before the upgrade.
INSERT INTO "notice_cursors" SELECT "id", "position" FROM "workspaces";

CREATE TYPE "mail_kind" AS ENUM ('notices', 'digest', 'invitation', 'reset');

CREATE TABLE "mails" (
    "id" UUID NOT NULL,
    "kind" "mail_kind" NOT NULL,
    "user_id" UUID,
    "link_id" UUID,
    "address" TEXT,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "due_at" TIMESTAMPTZ(3),
    "error" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "mails_pkey" PRIMARY KEY ("id"),
    CONSTRAINT "mails_user_id_fkey" FOREIGN KEY ("user_id")
        REFERENCES "users" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "mails_link_id_fkey" FOREIGN KEY ("link_id")
        REFERENCES "links" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE UNIQUE INDEX "mails_link_id_key" ON "mails" ("link_id");
CREATE INDEX "mails_due_at_idx" ON "mails" ("due_at");
CREATE INDEX "mails_user_id_idx" ON "mails" ("user_id");

CREATE TABLE "mail_preferences" (
    "user_id" UUID NOT NULL,
    "timing" TEXT NOT NULL,
    "hour" INTEGER NOT NULL,
    "time_zone" TEXT NOT NULL,
    CONSTRAINT "mail_preferences_pkey" PRIMARY KEY ("user_id"),
    CONSTRAINT "mail_preferences_user_id_fkey" FOREIGN KEY ("user_id")
        REFERENCES "users" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);

CREATE TABLE "notices" (
    "id" UUID NOT NULL,
    "workspace_id" UUID NOT NULL,
    "user_id" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "topic" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "count" INTEGER NOT NULL,
    "is_held" BOOLEAN NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,
    "read_at" TIMESTAMPTZ(3),
    "mail_id" UUID,
    CONSTRAINT "notices_pkey" PRIMARY KEY ("id"),
    CONSTRAINT "notices_workspace_id_fkey" FOREIGN KEY ("workspace_id")
        REFERENCES "workspaces" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "notices_user_id_fkey" FOREIGN KEY ("user_id")
        REFERENCES "users" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "notices_mail_id_fkey" FOREIGN KEY ("mail_id")
        REFERENCES "mails" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);
CREATE INDEX "notices_user_id_created_at_idx" ON "notices" ("user_id", "created_at");
CREATE INDEX "notices_workspace_id_is_held_topic_idx" ON "notices" ("workspace_id", "is_held", "topic");
CREATE INDEX "notices_mail_id_idx" ON "notices" ("mail_id");

CREATE TABLE "webhooks" (
    "id" UUID NOT NULL,
    "workspace_id" UUID NOT NULL,
    "url" TEXT NOT NULL,
    "secret" TEXT NOT NULL,
    "topics" TEXT[],
    "since" INTEGER NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "webhooks_pkey" PRIMARY KEY ("id"),
    CONSTRAINT "webhooks_workspace_id_fkey" FOREIGN KEY ("workspace_id")
        REFERENCES "workspaces" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX "webhooks_workspace_id_idx" ON "webhooks" ("workspace_id");

CREATE TABLE "webhook_deliveries" (
    "id" UUID NOT NULL,
    "webhook_id" UUID NOT NULL,
    "topic" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "count" INTEGER NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "due_at" TIMESTAMPTZ(3),
    "attempted_at" TIMESTAMPTZ(3),
    "status" INTEGER,
    "error" TEXT,
    "created_at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    CONSTRAINT "webhook_deliveries_pkey" PRIMARY KEY ("id"),
    CONSTRAINT "webhook_deliveries_webhook_id_fkey" FOREIGN KEY ("webhook_id")
        REFERENCES "webhooks" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE INDEX "webhook_deliveries_webhook_id_created_at_idx" ON "webhook_deliveries" ("webhook_id", "created_at");
CREATE INDEX "webhook_deliveries_due_at_idx" ON "webhook_deliveries" ("due_at");
