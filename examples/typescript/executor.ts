// An executor without `interlock gate`: it verifies each receipt, runs an action at most once, and reports.
//
//     node dist/executor.js SIGNER.pub REPORT_KEY CLAIMS_FOLDER
import { createPrivateKey, createPublicKey, KeyObject, sign } from "node:crypto";
import { closeSync, fsyncSync, mkdirSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ACTIONS, DECISIONS, newConsumer, newProducer } from "./kafka";
import { Decision, mayRun, sha256, u64, verify } from "./receipt";

const STATUSES = ["executed", "failed", "unknown"] as const;
type Status = (typeof STATUSES)[number];

// JSON.parse rounds a number past 15 digits, so agents should state amounts as strings.
function sendMoney({ recipient, amount }: { recipient: string; amount: string | number }): void {
  console.log(`sent ${amount} to ${recipient}`);
}

const sized = (text: string) => Buffer.concat([u64(Buffer.byteLength(text)), Buffer.from(text)]);
const subject = (decision: Decision) => [sized(decision.agent), sized(decision.action_id), u64(decision.time)];

// True for the first caller only. It is on disk before the action runs.
function claim(folder: string, decision: Decision): boolean {
  const name = sha256(Buffer.from("interlock-execution-v1\n"), ...subject(decision)).toString("hex");
  try {
    closeSync(openSync(join(folder, name), "wx"));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
  const directory = openSync(folder, "r");
  fsyncSync(directory);
  closeSync(directory);
  return true;
}

function signedReport(key: KeyObject, decision: Decision, status: Status, detail: string): string {
  const parts = [...subject(decision), Buffer.of(STATUSES.indexOf(status)), Buffer.from(detail)];
  const publicKey = createPublicKey(key).export({ type: "spki", format: "der" }).subarray(-32);
  const report = {
    status,
    decision_time: new Date(decision.time).toISOString(),
    detail,
    key_id: sha256(publicKey).toString("hex", 0, 8),
    signature: sign(null, Buffer.concat([Buffer.from("interlock-report-v1\n"), ...parts]), key).toString("hex"),
  };
  return JSON.stringify({ agent: decision.agent, id: decision.action_id, report });
}

async function main([signerKey, reportKey, claims]: string[]): Promise<void> {
  const signer = createPublicKey(readFileSync(signerKey));
  const reporter = createPrivateKey(readFileSync(reportKey));
  const [producer, consumer] = [newProducer(), newConsumer(`${DECISIONS}.typescript-executor`)];
  mkdirSync(claims, { recursive: true });
  await Promise.all([producer.connect(), consumer.subscribe({ topic: DECISIONS, fromBeginning: true })]);
  await consumer.run({
    eachMessage: async ({ message }) => {
      const decision = verify(message.value, signer);
      if (!decision || !mayRun(decision) || decision.action?.tool !== "send_money") return;
      if (!claim(claims, decision)) return;
      let [status, detail]: [Status, string] = ["executed", ""];
      try {
        sendMoney(JSON.parse(decision.action.args ?? "{}"));
      } catch (error) {
        // "failed" refunds the amount, so it is only for when nothing can have moved.
        [status, detail] = ["unknown", (error as Error).name];
      }
      const value = signedReport(reporter, decision, status, detail);
      await producer.send({ topic: ACTIONS, messages: [{ key: decision.agent, value }] });
    },
  });
}

main(process.argv.slice(2));
