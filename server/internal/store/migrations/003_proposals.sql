-- No table changes. A run may now be a proposal, whose options are in its description and
-- whose outcome is a paysched.v1.Proposal, and its instance may have the terms of API
-- revision 3. The version alone stops binaries of schema 2, which check it as they write.

SELECT 1;
