# Where an agent may connect. Nothing passes unless a rule permits it.
policy: network
default: deny
actions:
  download:
    tools: [http_get]
  upload:
    tools: [http_post, http_put]
variables:
  destination: {type: url, arg: url}
registries:
  company hosts: [example.com, "*.example.com"]
  reference sites: [docs.example.org]
rules: |
  1. If the destination is in the company hosts, then the action is permitted.
  2. A download is permitted if the destination is in the reference sites.
  3. If the destination is a raw IP address, then the action is terminally blocked.
  4. The destination must start with "https://".
