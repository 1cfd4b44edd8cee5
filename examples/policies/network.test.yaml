cases:
  - name: an upload to a company host
    action: {tool: http_post, args: {url: "https://api.example.com/reports"}}
    expect: allow
  - name: a reference site may be read
    action: {tool: http_get, args: {url: "https://docs.example.org/guide"}}
    expect: allow
  - name: but nothing may be sent to it
    action: {tool: http_post, args: {url: "https://docs.example.org/comments"}}
    expect: {result: UNSAT, codes: [not_permitted]}
  - name: a host that only starts like ours
    action: {tool: http_get, args: {url: "https://example.com.example.net/"}}
    expect: block
  - name: an address dressed up as our host
    action: {tool: http_get, args: {url: "https://example.com@3405803783/"}}
    expect: goal_fail_terminal
  - name: no encryption
    action: {tool: http_get, args: {url: "http://example.com/"}}
    expect: {rules: [4]}
