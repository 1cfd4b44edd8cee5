// An agent whose tool runs only when Interlock allows it, and which replans when it is blocked.
//
//     node dist/agent.js SIGNER.pub STAMP_KEYS RECIPIENT AMOUNT
//
// The guard holds the stamp key, so it belongs to the orchestrator: the model chooses arguments and nothing else.
import { createHmac, createPublicKey, randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import { ACTIONS, DECISIONS, newConsumer, newProducer } from "./kafka";
import { Decision, mayRun, verify } from "./receipt";

const TIMEOUT_MS = 60_000;

class Blocked extends Error {
  constructor(readonly decision: Decision) {
    super(decision.advice);
  }
}

async function openGuard(agent: string, signerKey: string, stampKeys: string) {
  const signer = createPublicKey(readFileSync(signerKey));
  const [, keyId, secret] = readFileSync(stampKeys, "utf8").match(/^\s*([\w.-]+)[ \t]+([0-9a-f]+)/im)!;
  const run = randomUUID();
  const [producer, consumer, decisions] = [newProducer(), newConsumer(`${DECISIONS}.${run}`), new EventEmitter()];
  await Promise.all([producer.connect(), consumer.subscribe({ topic: DECISIONS })]);
  // The starting offsets are fixed by the first fetch. Publishing before it could miss a quick decision.
  const fetched = new Promise((resolve) => consumer.on(consumer.events.FETCH, resolve));
  await consumer.run({
    eachMessage: async ({ message }) => {
      const decision = verify(message.value, signer);
      if (decision?.agent === agent) decisions.emit(`id:${decision.action_id}`, decision);
    },
  });
  await fetched;

  function stamp(record: string): string {
    const prefix = `v1:${keyId}:${Date.now()}:`;
    const mac = createHmac("sha256", Buffer.from(secret, "hex")).update(prefix + record);
    return prefix + mac.digest("hex");
  }

  async function decide(tool: string, args: object): Promise<Decision> {
    const id = randomUUID();
    const value = JSON.stringify({ id, agent, run, tool, args });
    const [[decision]] = await Promise.all([
      once(decisions, `id:${id}`, { signal: AbortSignal.timeout(TIMEOUT_MS) }),
      producer.send({ topic: ACTIONS, messages: [{ key: agent, value, headers: { "interlock-stamp": stamp(value) } }] }),
    ]);
    return decision;
  }

  return {
    wrap:
      <Args extends object>(name: string, tool: (args: Args) => string) =>
      async (args: Args) => {
        const decision = await decide(name, args);
        if (!mayRun(decision)) throw new Blocked(decision);
        return tool(JSON.parse(decision.action!.args!));
      },
    close: () => Promise.all([producer.disconnect(), consumer.disconnect()]),
  };
}

// The amount is a string, since a JavaScript number cannot hold every decimal.
const sendMoney = ({ recipient, amount }: { recipient: string; amount: string }) => `sent ${amount} to ${recipient}`;

async function main([signerKey, stampKeys, recipient, amount]: string[]): Promise<number> {
  const guard = await openGuard("billing", signerKey, stampKeys);
  const pay = guard.wrap("send_money", sendMoney);
  try {
    for (let attempt = 0; attempt < 3; attempt++) {
      try {
        console.log(await pay({ recipient, amount }));
        return 0;
      } catch (error) {
        if (!(error instanceof Blocked)) throw error;
        // A model would be given this passage as the tool's result. A program reads the next steps.
        console.log(error.message);
        const bound = error.decision.next_steps.find((step) => step.code === "at_most");
        if (error.decision.disposition !== "local_replan" || !bound) break;
        amount = bound.value;
      }
    }
    return 1;
  } finally {
    await guard.close();
  }
}

main(process.argv.slice(2)).then((status) => (process.exitCode = status));
