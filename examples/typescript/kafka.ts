// The client and the topics, from the same variables that `interlock` reads.
import { Kafka, logLevel, Partitioners } from "kafkajs";

export const ACTIONS = process.env.INTERLOCK_ACTIONS_TOPIC ?? "interlock.actions";
export const DECISIONS = process.env.INTERLOCK_DECISIONS_TOPIC ?? "interlock.decisions";

const brokers = (process.env.INTERLOCK_BROKERS ?? "127.0.0.1:9092").split(",");
const kafka = new Kafka({ brokers, logLevel: logLevel.NOTHING });

export const newProducer = () => kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
export const newConsumer = (groupId: string) =>
  kafka.consumer({ groupId, readUncommitted: false, maxWaitTimeInMs: 100 });
