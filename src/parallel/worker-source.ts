/** worker-script.ts with all that it imports, put here by the build. */
declare const WORKER_SOURCE: string;

export const workerSource: string = WORKER_SOURCE;
