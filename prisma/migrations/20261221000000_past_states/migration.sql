-- The states that are here keep no past. They are rebuilt when their workspace is next opened.
ALTER TABLE "states" ADD COLUMN "since" INTEGER NOT NULL DEFAULT 0;
ALTER TABLE "states" ALTER COLUMN "since" DROP DEFAULT;
UPDATE "workspaces" SET "projections" = '';

CREATE TABLE "past_states" (
    "workspace_id" UUID NOT NULL,
    "projection" TEXT COLLATE "C" NOT NULL,
    "key" TEXT COLLATE "C" NOT NULL,
    "sort" TEXT COLLATE "C",
    "state" TEXT NOT NULL,
    "since" INTEGER NOT NULL,
    "until" INTEGER NOT NULL,
    CONSTRAINT "past_states_pkey" PRIMARY KEY ("workspace_id", "projection", "key", "until", "since")
);
