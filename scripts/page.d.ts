// What the checked scripts in assets/ take from `window.chagas`, and add to it.
declare const chagas: {
  update(changes: Record<string, unknown>): void;
  h(
    type: string | React.FunctionComponent,
    props: (React.Attributes & Record<string, unknown>) | null,
    ...children: React.ReactNode[]
  ): React.ReactElement;
  watchRoom(): void;
  followTouches(input: HTMLInputElement): void;
  loadPlotly(): Promise<void>;
};
