// Interrupts: the first lets the job clean up, and a second ends the process at once.
import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Dying of the signal, and not with a status, makes a shell's loop stop too. */
export function dieOf(signal: NodeJS.Signals): never {
  process.removeAllListeners(signal);
  process.kill(process.pid, signal);
  // PID 1, as in a container, cannot die of its own signal. This is the status that a shell would report.
  process.exit(128 + constants.signals[signal]);
}

/**
 * A listener is heard only between turns of the event loop. So for long `work` that leaves nothing to clean up, there is
 * none, and a signal ends the process by itself. PID 1 would never get such a signal.
 */
export async function interruptibly<Value>(work: () => Value, stop: AbortSignal): Promise<Value> {
  // A signal that is already on its way would be lost. The second turn is sure to look for one.
  await setImmediate();
  await setImmediate();
  stop.throwIfAborted();
  if (process.pid === 1) return work();
  const listeners = SIGNALS.map((name) => [name, process.listeners(name)] as const);
  for (const name of SIGNALS) process.removeAllListeners(name);
  try {
    return work();
  } finally {
    for (const [name, ofName] of listeners) for (const listener of ofName) process.on(name, listener);
  }
}

/** Returns the function that stops listening. */
export function onInterrupt(listener: (signal: NodeJS.Signals) => void): () => void {
  function stopListening(): void {
    for (const name of SIGNALS) {
      // With no listener, a signal ends even a busy process; but PID 1 never gets it.
      if (process.pid === 1) process.on(name, dieOf);
      process.off(name, onSignal);
    }
  }
  function onSignal(signal: NodeJS.Signals): void {
    stopListening();
    listener(signal);
  }
  for (const name of SIGNALS) process.on(name, onSignal);
  return stopListening;
}
