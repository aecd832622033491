// What the scripts that keep the user's tables and drafts add to the types of page.d.ts.

interface SharedState {
  /** Whether the editor holds a text that the link does not. */
  hasUnlinkedText?: boolean;
}
