# A trial deployment: Kafka, Redis, the verifier, two nodes, and a gate that prints what it would execute.
#
#   docker compose up -d
#   docker compose run --rm -T submit < examples/quickstart/actions.jsonl
#   docker compose logs gate
#
# Kafka and Redis have no password here, so only the metrics are published, and only on loopback.
x-interlock: &interlock
  build: .
  init: true
  restart: unless-stopped

x-settings: &settings
  INTERLOCK_BROKERS: kafka:9092
  INTERLOCK_REDIS: redis:6379
  INTERLOCK_LOG_FORMAT: json

x-node: &node
  <<: *interlock
  command: [serve, -p, /policy/policy.yaml]
  environment:
    <<: *settings
    INTERLOCK_KEY: /keys/private/signing.key
    INTERLOCK_STAMP_KEYS: /keys/private/stamp.keys
    INTERLOCK_REMOTE: http://verifier:8470
    INTERLOCK_REMOTE_TOKEN_FILE: /keys/token/verifier.token
    INTERLOCK_MONITOR: 0.0.0.0:9470
  volumes:
    - ./examples/quickstart:/policy:ro
    - private:/keys/private:ro
    - token:/keys/token:ro
  depends_on:
    kafka: {condition: service_healthy}
    redis: {condition: service_healthy}
    verifier: {condition: service_started}

services:
  kafka:
    image: apache/kafka:4.1.1
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: [kafka:/var/lib/kafka/data]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:9092", --list]
      interval: 10s
      timeout: 20s
      retries: 12

  redis:
    image: redis:7.0
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
    volumes: [redis:/data]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
      retries: 30

  keys:
    build: .
    entrypoint: [sh, -ec]
    command:
      - |
        umask 077
        [ -e /keys/private/signing.key ] || interlock keygen /keys/private/signing.key
        [ -e /keys/private/stamp.keys ] || interlock stamp-keygen /keys/private/stamp.keys
        [ -e /keys/token/verifier.token ] || head -c 30 /dev/urandom | base64 > /keys/token/verifier.token
        cp /keys/private/signing.key.pub /keys/public/
    volumes: [private:/keys/private, public:/keys/public, token:/keys/token]

  verifier:
    <<: *interlock
    command: [verifier, -p, /policy/policy.yaml, --listen, "0.0.0.0:8470"]
    environment:
      <<: *settings
      INTERLOCK_REMOTE_TOKEN_FILE: /keys/token/verifier.token
    volumes: [./examples/quickstart:/policy:ro, token:/keys/token:ro]
    depends_on:
      keys: {condition: service_completed_successfully}

  node-1:
    <<: *node
    hostname: node-1
    ports: ["127.0.0.1:9471:9470"]

  node-2:
    <<: *node
    hostname: node-2
    ports: ["127.0.0.1:9472:9470"]

  gate:
    <<: *interlock
    command: [gate, --signer-key, /keys/public/signing.key.pub, --, cat]
    environment: *settings
    volumes: [public:/keys/public:ro]
    depends_on:
      node-1: {condition: service_started}

  submit:
    build: .
    profiles: [tools]
    command: [submit, --wait, --table, --stamp-keys, /keys/private/stamp.keys, "-"]
    environment: *settings
    volumes: [private:/keys/private:ro]

volumes:
  kafka:
  redis:
  private:
  public:
  token:
