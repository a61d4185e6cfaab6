-- A run may now be a proposal, whose options are in its description and whose outcome is a
-- paysched.v1.Proposal, and its instance may have the terms of API revision 3. The version
-- alone stops binaries of schema 2, which check it as they write.

-- An owner's runs start in the order in which they were queued.
DROP INDEX paysched_run_by_wait;
CREATE INDEX paysched_run_by_wait ON paysched_run (owner, state, queued_at, ordinal) WHERE ended_at = 0 AND holder = '';
