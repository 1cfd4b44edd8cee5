// Verifies a decision's receipt as docs/receipts.md describes, with only an Avro library and node:crypto.
import { createHash, KeyObject, verify as verifySignature } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Type, types } from "avsc";

interface Receipt {
  first_sequence: number;
  size: number;
  index: number;
  previous_root: Buffer;
  root: Buffer;
  path: Buffer[];
  signature: Buffer;
  action_salt: Buffer;
  facts_salt: Buffer;
}

// The fields that these examples use. schemas/decision.avsc has them all.
export interface Decision {
  version: number;
  action_id: string;
  agent: string;
  partition: number;
  outcome: string;
  disposition: string;
  duplicate: boolean;
  time: number;
  expires: number;
  reasons: { code: string; rule: string }[];
  next_steps: { code: string; variable: string; value: string }[];
  advice: string;
  action: { tool: string | null; args: string | null } | null;
  receipt: Receipt;
  [field: string]: unknown;
}

const load = (name: string) =>
  Type.forSchema(JSON.parse(readFileSync(join(__dirname, "../../../schemas", name), "utf8"))) as types.RecordType;
const decisionType = load("decision.avsc");
const actionType = load("action.avsc");
const rulesType = Type.forSchema({
  type: "array",
  items: { type: "record", name: "Rule", fields: ["code", "rule"].map((name) => ({ name, type: "string" })) },
});

export const sha256 = (...parts: Buffer[]) => createHash("sha256").update(Buffer.concat(parts)).digest();

export function u64(value: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64BE(BigInt(value));
  return bytes;
}

function encodeFields(decision: Decision, first: string, last: string): Buffer {
  const names = decisionType.fields.map((field) => field.name);
  const fields = decisionType.fields.slice(names.indexOf(first), names.indexOf(last) + 1);
  return Buffer.concat(fields.map((field) => field.type.toBuffer(decision[field.name])));
}

function isInTree(node: Buffer, { index, size, path, root }: Receipt): boolean {
  if (index < 0 || index >= size) return false;
  let used = 0;
  for (let last = size - 1; last > 0; index >>= 1, last >>= 1) {
    if (index % 2 === 1) node = sha256(Buffer.of(1), path[used++], node);
    else if (index < last) node = sha256(Buffer.of(1), node, path[used++]);
  }
  return used === path.length && node.equals(root);
}

// The decision in an Avro record, or null unless it is whole and `key` signed it.
export function verify(record: Buffer | null, key: KeyObject): Decision | null {
  if (!record) return null;
  try {
    const decision: Decision = decisionType.fromBuffer(record.subarray(record[0] === 0xc3 ? 10 : 5));
    const { receipt, action } = decision;
    const leaf = sha256(
      Buffer.of(0),
      encodeFields(decision, "version", "missing"),
      rulesType.toBuffer(decision.reasons),
      sha256(receipt.action_salt, action ? actionType.toBuffer(action) : Buffer.of()),
      sha256(receipt.facts_salt, encodeFields(decision, "reasons", "added")),
    );
    const numbers = [decision.partition, receipt.first_sequence, receipt.size].map(u64);
    const head = Buffer.concat([Buffer.from("interlock batch v1\n"), ...numbers, receipt.previous_root, receipt.root]);
    const signed = decision.version === 1 && verifySignature(null, head, key, receipt.signature);
    return signed && isInTree(leaf, receipt) ? decision : null;
  } catch {
    return null;
  }
}

// Whether a verified decision allows its action now. Running it only once is the caller's job.
export const mayRun = (decision: Decision) =>
  ["allow", "allow_with_warning"].includes(decision.outcome) &&
  !decision.duplicate &&
  decision.action !== null &&
  Date.now() < decision.expires;
