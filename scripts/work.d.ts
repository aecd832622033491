// What the scripts that keep the user's tables and drafts add to the types of page.d.ts.

interface SharedState {
  /** Whether the editor holds a text that the link does not. */
  hasUnlinkedText?: boolean;
  /** The id of the table that a link named and this browser lacks. */
  missingTable?: string;
}

/** A table as it is stored in format 2. `id` is random, and `when` is its last use, in milliseconds since 1970. */
interface KeptTable extends StoredTable {
  id: string;
  when: number;
}

interface TableStore {
  limits: { tables: number; examples: number };
  /** Reads the list again, since another tab may have changed it. */
  load(): Promise<void>;
  /** The last used comes first. */
  all(): KeptTable[];
  /** The table is listed at once, and `writing` ends when it is stored or refused. */
  keep(table: StoredTable): { kept: KeptTable; writing: Promise<void> };
  remove(id: string): Promise<void>;
  wasRefused(id: string): boolean;
  /** Gives the table of format 1 once, if `load` found one. */
  takeMigrated(): KeptTable | null;
  ofThisTab(): KeptTable | null;
  setOfThisTab(table: KeptTable | null): void;
}

interface TableChooser {
  /** The stored tables, without this tab's. */
  earlier(): KeptTable[];
  use(table: KeptTable): void;
  discard(table: KeptTable): void;
  /** The keys of the upload's words that say where the table in use stands. */
  notices(): string[];
}

/** The text in the editor's box. */
interface TypedText {
  typed: string;
  /** Of its draft. */
  id: string;
  /** Of the edit that sent it. */
  key: string;
  isTooLong: boolean;
  isAccepted: boolean;
  /** An unfinished draft of the link's text. */
  offer?: Draft;
  /** `isPastedOver` means that a paste took the place of the whole text. */
  type(text: string, isPastedOver: boolean): void;
  startFrom(text: string): void;
  resume(draft: Draft): void;
  /** Ends the offer. The draft stays among the earlier texts. */
  decline(): void;
  revert(): void;
}

interface WorkScripts {
  modelOf(link: string): string;
  tableStore: TableStore;
  tableChooser: TableChooser;
  drafts: { limit: number; all(): Draft[]; keep(draft: Omit<Draft, "when">): void; wasRefused(id: string): boolean; newId(): string };
  useTypedText(props: EditorProps): TypedText;
  shortTime(when: number): string;
}
