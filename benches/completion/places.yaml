# The places at which compare.py applies completions, by schema and language. `label` is a regular
# expression. `gives` lists the path that must result, and then those that would help.
schema:
  type: object
  properties:
    server:
      type: object
      required: [host, port]
      properties:
        host: { type: string }
        port: { type: integer, default: 8080 }
        tls: { type: boolean, default: true }
    users:
      type: array
      items:
        type: object
        required: [name, role]
        properties:
          name: { type: string }
          role: { type: string, enum: [admin, guest] }
    level: { type: string, enum: [debug, info], default: info }
    retries: { type: integer, default: 3 }
    type: { enum: ["Clay::Cup", "Clay::Pot"] }
    version: { enum: ["1.0", "2.0"] }
    region: { type: string, examples: [north-1] }
    probe:
      type: object
      defaultSnippets:
        - { label: HTTP probe, body: { path: "${1:/health}" } }
    env: { type: object, propertyNames: { enum: [HOME, PATH] } }
    store:
      oneOf:
        - properties: { kind: { const: disk }, path: { type: string } }
        - properties: { kind: { const: cloud }, bucket: { type: string } }
places:
  workflow.yaml:
    - text: "$0"
      label: name
      gives: name
    - text: "name: a\n$0"
      label: jobs
      gives: jobs
    - text: "name: a\nperm$0"
      label: permissions
      gives: permissions
    - text: "$0"
      label: 'on'
      gives: on
    - text: "on: $0"
      label: push
      gives: on=push
    - text: "on: [push, $0]"
      label: release
      gives: on.1=release
    - text: "on:\n  - $0"
      label: push
      gives: on.0=push
    - text: "on:\n  $0"
      label: pull_request
      gives: on.pull_request
    - text: "on:\n  push:\n    bra$0"
      label: branches
      gives: on.push.branches on.push.branches.0
    - text: "on:\n  sch$0"
      label: schedule
      gives: on.schedule on.schedule.0 on.schedule.0.cron
    - text: "on:\n  pull_request:\n    types: [$0]"
      label: opened
      gives: on.pull_request.types.0=opened
    - text: "on:\n  workflow_dispatch:\n    inputs:\n      a:\n        type: $0"
      label: choice
      gives: on.workflow_dispatch.inputs.a.type=choice
    - text: "permissions: $0"
      label: read-all
      gives: permissions=read-all
    - text: "permissions:\n  contents: $0"
      label: write
      gives: permissions.contents=write
    - text: "permissions:\n  id$0"
      label: id-token
      gives: permissions.id-token
    - text: "concurrency:\n  group: a\n  $0"
      label: cancel-in-progress
      gives: concurrency.cancel-in-progress
    - text: "defaults:\n  run:\n    shell: $0"
      label: bash
      gives: defaults.run.shell=bash
    - text: "jobs:\n  a:\n    $0"
      label: runs-on
      gives: jobs.a.runs-on
    - text: "jobs:\n  a:\n    runs-on: a\n    st$0"
      label: steps
      gives: jobs.a.steps jobs.a.steps.0
    - text: "jobs:\n  a:\n    runs-on: a\n    time$0"
      label: timeout-minutes
      gives: jobs.a.timeout-minutes jobs.a.timeout-minutes=360
    - text: "jobs:\n  a:\n    runs-on: a\n    stra$0"
      label: strategy
      gives: jobs.a.strategy jobs.a.strategy.matrix
    - text: "jobs:\n  a:\n    strategy:\n      fail-fast: $0"
      label: 'false'
      gives: jobs.a.strategy.fail-fast=false
    - text: "jobs:\n  a:\n    container:\n      $0"
      label: image
      gives: jobs.a.container.image
    - text: "jobs:\n  a:\n    uses: a\n    sec$0"
      label: secrets
      gives: jobs.a.secrets
    - text: "jobs:\n  a:\n    steps:\n      $0"
      label: '- .*'
      gives: jobs.a.steps.0
    - text: "jobs:\n  a:\n    steps:\n      - $0"
      label: uses
      gives: jobs.a.steps.0.uses
    - text: "jobs:\n  a:\n    steps:\n      - uses: a\n        w$0"
      label: with
      gives: jobs.a.steps.0.with
    - text: "jobs:\n  a:\n    steps:\n      - run: a\n      $0"
      label: '- .*'
      gives: jobs.a.steps.1
    - text: "jobs:\n  a:\n    steps:\n      - run: a\n        shell: p$0"
      label: pwsh
      gives: jobs.a.steps.0.shell=pwsh
    - text: "jobs:\n  a:\n    steps:\n      - na$0\n        run: a"
      label: name
      gives: jobs.a.steps.0.name jobs.a.steps.0.run=a
  app.yaml:
    - text: "ser$0"
      label: server
      gives: server server.host server.port=8080 server.tls=true
    - text: "use$0"
      label: users
      gives: users users.0.name users.0.role
    - text: "users:\n  $0"
      label: '- .*'
      gives: users.0 users.0.name users.0.role
    - text: "users:\n- name: a\n  role: $0"
      label: admin
      gives: users.0.role=admin
    - text: "level: $0"
      label: info
      gives: level=info
    - text: "lev$0"
      label: level
      gives: level level=info
    - text: "retries: $0"
      label: '3'
      gives: retries=3
    - text: "ret$0"
      label: retries
      gives: retries retries=3
    - text: "type: Clay::C$0"
      label: Clay::Cup
      gives: type=Clay::Cup
    - text: "region: $0"
      label: north-1
      gives: region=north-1
    - text: "probe: $0"
      label: HTTP probe
      gives: probe.path=/health
    - text: "pro$0"
      label: probe
      gives: probe probe.path=/health
    - text: "env:\n  $0"
      label: HOME
      gives: env.HOME
    - text: "store:\n  kind: disk\n  $0"
      label: path
      gives: store.path
    - text: "store:\n  kind: $0"
      label: cloud
      gives: store.kind=cloud
    - text: "server: {host: a, $0}"
      label: port
      gives: server.port server.port=8080
    - text: "level: 'd$0'"
      label: debug
      gives: level=debug
    - text: "version: $0"
      label: '1.0'
      gives: version=1.0
  app.json:
    - text: "$0"
      label: level
      gives: level level=info
    - text: "\"ser$0\""
      label: server
      gives: server server.host server.port=8080
    - text: "\"ret$0\"\n  \"level\": \"info\""
      label: retries
      gives: retries retries=3 level=info
    - text: "\"level\": \"info\"\n  \"ret$0\""
      label: retries
      gives: retries level=info
    - text: "\"level\": $0"
      label: debug
      gives: level=debug
    - text: "\"level\": \"d$0\""
      label: debug
      gives: level=debug
    - text: "\"server\": {$0}"
      label: host
      gives: server.host
    - text: "\"server\": {\"tls\": $0}"
      label: 'false'
      gives: server.tls=false
    - text: "\"use$0\""
      label: users
      gives: users users.0.name
    - text: "\"users\": [$0]"
      label: '\{\}'
      gives: users.0 users.0.name
    - text: "\"probe\": $0"
      label: HTTP probe
      gives: probe.path=/health
    - text: "\"region\": $0"
      label: north-1
      gives: region=north-1
    - text: "\"type\": \"Clay::C$0\""
      label: Clay::Cup
      gives: type=Clay::Cup
    - text: "\"env\": {$0}"
      label: HOME
      gives: env.HOME
