# Settings of interlock.service and interlock-verifier.service. `interlock help --settings` lists them all,
# and `interlock doctor -c interlock.yaml` checks them. A relative path starts at the working folder, which
# for the services is /etc/interlock.
policy: policy.yaml
key: signing.key                    # from `interlock keygen`
stamp_keys: stamp.keys              # from `interlock stamp-keygen`

brokers: 127.0.0.1:9092
redis: 127.0.0.1:6379

remote: http://127.0.0.1:8470
remote_token_file: verifier.token   # any long random text; the verifier reads the same file
listen: 127.0.0.1:8470              # the verifier's own address

monitor: 127.0.0.1:9470
log_format: json
