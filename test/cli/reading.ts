// What the quick and the long tests of input.test.ts share.

import { scratch } from "./command.ts";

export const COMMAND = "run --potential pendulum --dt 0.1 --steps 0 -i -";
export const read = (content, flags) => scratch().run(flags ? `${COMMAND} ${flags}` : COMMAND, content);
export const latin1 = (text) => Buffer.from(text, "latin1");
