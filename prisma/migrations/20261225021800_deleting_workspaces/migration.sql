-- Events can be deleted only by a transaction that says that it is deleting a whole workspace.
DROP TRIGGER append_only ON "events";

CREATE TRIGGER append_only
    BEFORE UPDATE OF "workspace_id", "position", "body", "hash", "type", "actor", "time", "concept",
        "command_id" OR TRUNCATE ON "events"
    FOR EACH STATEMENT EXECUTE FUNCTION refuse_rewriting_the_log();
CREATE TRIGGER deletion_only BEFORE DELETE ON "events"
    FOR EACH STATEMENT WHEN (current_setting('precedent.deleting', true) IS DISTINCT FROM 'on')
    EXECUTE FUNCTION refuse_rewriting_the_log();

ALTER TABLE "events" ENABLE ALWAYS TRIGGER append_only;
ALTER TABLE "events" ENABLE ALWAYS TRIGGER deletion_only;
