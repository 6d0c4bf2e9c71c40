// What the benchmark finds in the page.

declare const descentLab: {
  lessons(): { steps: { address: string }[] }[];
  run(scenario: object): Promise<any>;
  python(scenario: object): Promise<string>;
  load(scenario: object): Promise<void>;
  scenario(): any;
};

declare const probe: {
  /** When each awaited frame began. */
  ticks: number[];
  /** Milliseconds of script in each frame that the app asked for. */
  frames: number[];
  /** Milliseconds of each task over 50 ms. */
  longTasks: number[];
  lastFrameEnd: number;
  isFrameRequested: boolean;
  firstPicture?: number;
  memory?: WebAssembly.Memory;
  nextFrame(): Promise<number>;
  idle(): Promise<void>;
};
