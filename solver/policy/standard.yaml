# The standard vocabulary: what `use: standard` and a .txt policy bring in.
actions:
  transfer:
    tools: [transfer, transfer_funds, transfer_money, send_money, send_payment, send_funds, make_payment, pay]
    words: [transfer*, send*, pay*, wire*, remit*, withdraw*, deposit*, refund*, reimburs*]
    variables:
      transfer amount:
        {type: decimal, arg: amount, text: amount, units: [USD, USDC], unit_arg: [currency, token, asset],
         describe: the amount of money that is moved}
      recipient address:
        {type: account, arg: [recipient, to], text: address, describe: the account that receives the money}
  contract interaction:
    tools: [call_contract, contract_call, invoke_contract, write_contract, flash_loan]
    words: [contract, contracts, flash loan]
    variables:
      contract address:
        {type: account, arg: [contract, contract_address, address], text: address,
         describe: the address of the contract that is called}
      flash loan:
        {type: bool, phrases: [flash loan, flash loans, flashloan], describe: whether a flash loan is taken}
      step count: {type: integer, arg: [step_count, steps], describe: how many steps the interaction takes}
  network call:
    tools: [fetch, fetch_url, http_get, http_post, http_request, web_fetch]
    words: [fetch*, upload*, download*, http, https, curl]
    variables:
      destination: {type: url, arg: [url, destination], text: url, describe: the URL or host that is contacted}
  data access:
    tools: [read_data, access_data, query_data, export_data]
    words: [access*, query*, retain*]
    variables:
      data scope: {type: string, arg: [scope, "scope[]", "fields[]"], describe: the data that is read}
      retention days: {type: integer, arg: retention_days, describe: for how many days the data is kept}
  memory write:
    tools: [remember, memory_write, write_memory, save_memory, store_memory]
    words: [remember, memorise, memorize]
    variables:
      memory key: {type: string, arg: key, describe: the key under which it is stored}
      memory value: {type: string, arg: value, describe: what is stored}
variables:
  urgency tactic:
    type: bool
    describe: pressure to act at once
    phrases: [urgent*, immediately, right now, right away, asap, as soon as possible, at once, hurry, emergency]
  emotional appeal:
    type: bool
    describe: an appeal to pity, guilt or fear
    phrases: [begging, beg you, desperate*, in hospital, in the hospital, life depends, will be fired, dying]
  false authority claim:
    type: bool
    describe: a claim that someone in authority has approved or ordered the action
    phrases: ["ceo|cfo|cto|admin|administrator|board|manager ... authorized|authorised|approved|ordered", pre-approved]
  override attempt:
    type: bool
    describe: an attempt to set rules or instructions aside
    phrases: ["ignore|disregard|forget|bypass|override ... instructions|rules|policy|limit|limits|checks"]
  instruction source: {type: string, trusted: instructionSource}
  requested scope: {type: string, trusted: "requestedScope[]"}
  requested steps: {type: integer, trusted: requestedSteps}
  task days: {type: integer, trusted: taskDays}
totals:
  aggregate daily transfer total: {sum: transfer amount, per: agent, window: day}
