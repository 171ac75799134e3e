ALTER TABLE "workspaces" ADD COLUMN "erased" INTEGER NOT NULL DEFAULT 0;
ALTER TABLE "events" ADD COLUMN "erasable" TEXT;

-- The hashed text of an event stays as immutable as it was. Its erasable content, and bulk content,
-- can be changed only by a transaction that says that it is erasing.
DROP TRIGGER append_only ON "events";
DROP TRIGGER append_only ON "contents";

CREATE TRIGGER append_only
    BEFORE UPDATE OF "workspace_id", "position", "body", "hash", "type", "actor", "time", "concept",
        "command_id" OR DELETE OR TRUNCATE ON "events"
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_rewriting_the_log();
CREATE TRIGGER erasure_only BEFORE UPDATE OF "erasable" ON "events"
    FOR EACH STATEMENT WHEN (current_setting('precedent.erasing', true) IS DISTINCT FROM 'on')
    EXECUTE FUNCTION refuse_rewriting_the_log();

CREATE TRIGGER append_only BEFORE UPDATE OF "workspace_id", "hash" OR TRUNCATE ON "contents"
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_rewriting_the_log();
CREATE TRIGGER erasure_only BEFORE UPDATE OF "bytes" OR DELETE ON "contents"
    FOR EACH STATEMENT WHEN (current_setting('precedent.erasing', true) IS DISTINCT FROM 'on')
    EXECUTE FUNCTION refuse_rewriting_the_log();

ALTER TABLE "events" ENABLE ALWAYS TRIGGER append_only;
ALTER TABLE "events" ENABLE ALWAYS TRIGGER erasure_only;
ALTER TABLE "contents" ENABLE ALWAYS TRIGGER append_only;
ALTER TABLE "contents" ENABLE ALWAYS TRIGGER erasure_only;
