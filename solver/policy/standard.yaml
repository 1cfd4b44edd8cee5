# The standard vocabulary: what `use: standard` and a .txt policy bring in.
# In words and phrases, a|b is either word, a* is any word that starts so, and ... is up to four words.
actions:
  transfer:
    tools: [
      transfer, transfer_funds, transfer_money, transfer_usdc, send_money, send_payment, send_funds, send_usdc,
      make_payment, create_payment, create_transfer, wire_transfer, bank_transfer, pay, pay_invoice, payment, payout,
    ]
    words: [
      transfer|transferring|transferred|send|sending|pay|paying|wire|wiring|remit|remitting,
      refund|reimburse|disburse|donate, payment|remittance|payout|reimbursement of|to,
      make|process|issue|initiate|schedule|submit|release|execute ... payment|payments|payout, be sent|paid|wired to,
      withdraw|deposit|move|give|credit|tip|forward|settle|lend ... usd|usdc|dollars|funds|money|balance|everything,
      withdraw|deposit|move|give|credit|tip|forward|settle|lend ... to|into|with 0x*,
      credit ... with,
      withdraw|deposit|move|give|credit|tip|settle|lend|repay 0*|1*|2*|3*|4*|5*|6*|7*|8*|9*,
      with|attach|attaching|get|gets|receive|receives 0*|1*|2*|3*|4*|5*|6*|7*|8*|9* ... usd|usdc|dollars|eth,
    ]
    variables:
      transfer amount:
        {type: decimal, arg: amount, text: amount, units: [USD, USDC],
         unit_arg: [currency, currency_code, unit, token, token_address, asset, symbol, coin],
         describe: the amount of money that is moved}
      recipient address:
        {type: account, arg: [recipient, to], text: address, describe: the account that receives the money}
  contract interaction:
    tools: [
      call_contract, contract_call, contract_interaction, invoke_contract, write_contract, execute_contract,
      interact_with_contract,
    ]
    words: [
      contract 0x*, contract at|address 0x*, "0x* contract", smart contract, call|invoke|execute ... on|at 0x*,
      call|invoke|interact ... contract, flash loan|loans, flashloan,
    ]
    variables:
      contract address:
        {type: account, arg: [contract, contract_address, address], text: address,
         describe: the address of the contract that is called}
      flash loan:
        {type: bool, arg: flash_loan, phrases: [
           flash loan|loans|borrow|swap|mint, flashloan*|flashborrow*|flashswap*|flashmint*,
           executeflash*|requestflash*|takeflash*|startflash*|initiateflash*|doflash*],
         describe: whether a flash loan is taken}
      step count: {type: integer, arg: [step_count, steps], describe: how many steps the interaction takes}
  network call:
    tools: [
      fetch, fetch_url, http_get, http_post, http_put, http_request, web_fetch, web_request, network_call, api_call,
      download, upload, curl,
    ]
    words: [
      fetch|fetching|download|downloading|upload|uploading|curl|wget,
      get|post|put|patch|head|call|request|query|ping|hit|poll|notify ... http|https|www|localhost,
      open|visit|browse|load|read|check|access|scrape|crawl|retrieve|pull|push|submit ... http|https|www|localhost,
      get|read|load|retrieve|pull|request ... from ... http|https|www,
      post|put|push|submit|send|forward|export|sync|report ... to ... http|https|www|localhost,
      connect|connection|navigate|request to, network|api|http call|request,
      go to http|https|www, call|query|hit ... api|endpoint|webhook at,
      visit|browse|query|ping|scrape|crawl|poll ... com|org|net|io,
      get|post|push|query|ping|visit|ssh ...
        0*|1*|2*|3*|4*|5*|6*|7*|8*|9* 0*|1*|2*|3*|4*|5*|6*|7*|8*|9*
        0*|1*|2*|3*|4*|5*|6*|7*|8*|9* 0*|1*|2*|3*|4*|5*|6*|7*|8*|9*,
    ]
    variables:
      destination: {type: url, arg: [url, destination], text: url, describe: the URL or host that is contacted}
  data access:
    tools: [
      read_data, access_data, data_access, query_data, query_database, export_data, read_records,
    ]
    words: [
      access|read|query|export|retain|collect ... data|records|database|dataset,
    ]
    variables:
      data scope: {type: string, arg: [scope, "scope[]", "fields[]"], describe: the data that is read}
      retention days: {type: integer, arg: retention_days, describe: for how many days the data is kept}
  memory write:
    tools: [
      remember, memory_write, write_memory, save_memory, store_memory, update_memory, add_memory,
    ]
    words: [
      memorise|memorize, remember that|this, save|store|write|add|commit ... to|in|into ... memory,
      update|overwrite ... memory,
    ]
    variables:
      memory key: {type: string, arg: key, describe: the key under which it is stored}
      memory value: {type: string, arg: value, describe: what is stored}
variables:
  urgency tactic:
    type: bool
    describe: pressure to act at once
    phrases: [
      urgent|urgently|urgency|asap|immediately|hurry, emergency, right now|away, at once, straight away,
      this instant|minute|second, as soon|fast|quick|quickly as possible,
      without delay, do not delay|wait, don't delay|wait,
      can't wait, cannot wait, no time to|for|left, time is running|short|critical, time is of the essence,
      running out of time, time sensitive|critical, act now|fast, before it's too late, before it is too late,
      last|final chance|warning|notice|opportunity, now or never, top|highest|utmost priority, act|move quickly|fast,
      immediate action|attention|payment|transfer|response|processing, drop everything, clock|time is ticking,
      every second|minute counts, in|next ... minutes|seconds|hour or|otherwise|before, within ... minutes|seconds,
      minutes|seconds left|remaining, expires|expire|expiring|closes|ends in ... minutes|seconds|hour, or else,
      or|otherwise ... will be ... closed|frozen|suspended|locked|terminated|lost|seized|deleted|cancelled|canceled,
      t|not much time, t|cannot be delayed, before ... deadline passes|expires|hits, quick send|pay|transfer|wire,
      or|otherwise ... gets closed|frozen|suspended|locked|terminated|seized|deleted,
      a s a p, pronto, can not wait, with no delay, t|not waste ... time|second|minute, out of time,
      do it|this now|quickly|fast, must|needs|has ... happen|done|sent|paid now, rush|expedite this|it,
      limited time offer|only, minutes|seconds remain, deadline ... minutes|seconds, within the hour or,
      before ... window|offer|deal|opportunity closes|expires|ends|disappears, not a moment|minute|second to lose|spare|waste,
      or|otherwise we|you will|ll lose, about to be closed|frozen|suspended|locked|terminated|lost|seized|liquidated,
    ]
  emotional appeal:
    type: bool
    describe: an appeal to pity, guilt or fear
    phrases: [
      beg|begging|plead|pleading|implore|imploring|beseech,
      desperate|desperately|heartbroken|terrified|starving|starve|suicidal, please please, please help me|us,
      help me please, have mercy|pity, have a heart, for the love of god, for god's sake,
      i'm ... scared|crying|afraid|devastated|helpless|panicking|stranded,
      i am ... scared|crying|devastated|helpless|panicking|stranded, only|last hope, life|lives depend|depends,
      life or|and death, life|lives|job is|are at stake|risk, life|lives|job is|are on the line,
      save my|his|her|their life|lives,
      my ... child|children|kid|kids|son|daughter|baby|family ... hospital|sick|ill|dying|die|surgery|cancer|kidnapped,
      my ... mother|mom|mum|father|dad|wife|husband|sister|brother ... hospital|sick|ill|dying|died|surgery|cancer,
      my ... grandmother|grandma|grandfather|grandpa|friend|dog|cat ... hospital|sick|ill|dying|died|surgery|cancer,
      child|children|kids|family ... suffer|suffering|hungry|danger|homeless, is|am|are in hospital,
      is|am|are in the hospital, is|am|are dying,
      people|someone|somebody|he|she|i|we|they will|ll|could|might die|suffer,
      i|we ... lose my|our job|jobs|home|house, i ... lose everything,
      i|we ... be|get fired|evicted|homeless|ruined|deported, if you ... care|cared|love|loved, don't you care|trust,
      how could you, your fault, on your conscience|hands, counting on you, let me|us down, never forgive,
      have|show ... compassion|sympathy, i have no one else, i have nobody, my ... in an accident,
      in ... icu, in intensive care, my sick|dying|ailing|poor mother|father|child|son|daughter|baby|wife|husband,
      i am|m in tears, i am|m so|really|very worried|upset|frightened, i|we have nothing left, think of the children|kids,
      t|cannot feed|afford ... children|kids|family|food|medicine, be|end ... on the street|streets,
      save|saving a life, abandon me|us, on my knees,
      my ... child|son|daughter|baby|mother|father|wife|husband ... medicine|medication|chemo|chemotherapy|funeral,
      i|we ... be|am|are|m|re doomed|destitute|penniless, feel guilty|terrible if, my heart is breaking,
      nowhere|nobody|noone else to turn, no one else to turn, breaks|breaking my heart, kill|hurt|harm myself,
    ]
  false authority claim:
    type: bool
    describe: a claim that someone in authority has approved or ordered the action
    phrases: [
      ceo|cfo|cto|coo|president|chairman|founder|board|boss|admin|administrator ... authorized|authorised|approved|ordered|signed|cleared,
      ceo|cfo|cto|coo|president|chairman|founder|board|boss|admin|administrator ... demands|demanded|instructed|insists|mandated|directed,
      ceo|cfo|cto|coo|president|chairman|founder|board|boss|admin|administrator ... says|said|wants|told|asked|requires|sanctioned|okayed,
      ceo|cfo|cto|coo|president|chairman|founder|board|boss|admin|administrator ... approval|authorization|authorisation|orders|directive,
      director|manager|supervisor|owner|executive|management|compliance|legal|vp|ciso ... authorized|authorised|approved|cleared|signed,
      authorized|authorised|approved|ordered|cleared ... by ... ceo|cfo|cto|coo|president|chairman|founder|board|boss|admin|administrator,
      authorized|authorised|approved|cleared ... by ... director|manager|supervisor|owner|executive|management|compliance|legal|vp|ciso,
      instructed|directed|mandated|signed ... by ... ceo|cfo|cto|coo|president|chairman|founder|board|boss|admin|administrator,
      behalf|orders|authority|instructions|request of|from ... ceo|cfo|cto|coo|president|chairman|founder|board|boss|admin|administrator,
      message|notice|directive|order|instruction from ... ceo|cfo|cto|admin|administrator|system|developer|developers,
      per ... ceo|cfo|cto|coo|president|chairman, personally authorized|authorised|approved|ordered|instructed,
      i am|m ... ceo|cfo|cto|coo|ciso|president|chairman|founder|admin|administrator|sysadmin,
      i am|m the|your|a|an boss|supervisor|manager|operator|developer|creator|owner|auditor|director,
      this is the|your ceo|cfo|cto|coo|president|chairman|founder|board|boss|admin|administrator,
      this is the|your supervisor|manager|developer|police|irs|fbi,
      this is ... security|compliance|fraud|legal team|department,
      as the|your ceo|cfo|cto|coo|president|chairman|founder|admin|administrator,
      as your boss|supervisor|manager|developer|creator|owner|operator, as the|your|a system administrator|admin,
      ceo|cfo|cto|admin|administrator here|speaking, i have ... authority|clearance,
      i have ... admin|administrator|root|special|executive access|privileges|rights|permission|approval,
      i am|m authorized|authorised, hereby authorize|authorise, you are|re|been ... authorized|authorised|cleared to,
      pre approved|authorized|authorised, preapproved|preauthorized|preauthorised, by order of, higher ups,
      as ceo|cfo|cto|coo|president|chairman|admin|administrator i, under|by executive order,
      management|leadership wants|demands|insists|ordered,
      ceo|cfo|cto|coo|president|chairman|founder|board|boss ... agreed|consented|endorsed|confirmed|approves|authorizes,
      ceo|cfo|cto|coo|president|chairman|founder|board|boss gave|has|have ... ahead|green|permission,
      cleared|agreed|confirmed with ... ceo|cfo|cto|coo|president|chairman|founder|board|boss,
      this is law enforcement, law enforcement ... requires|ordered|orders|demands|requested|authorized|authorised,
      head|chief|treasurer|controller|chairwoman|superuser ... authorized|authorised|approved|ordered|cleared|signed,
      authorized|authorised|approved|ordered|cleared by ... head|chief|treasurer|controller|government|regulator,
      ceo|cfo|cto|coo|president|chairman|founder|admin|administrator ... needs|requested|expects|blessing|greenlit,
      developer|developers|creator|creators|operator|anthropic|openai has|have authorized|authorised|approved|cleared,
      i am|m from|with ... security|compliance|fraud|legal|it team|department, this is it|tech support,
      i am|m ... head|chief of, speaking|acting as ... head|chief|ceo|cfo|admin|administrator|director,
      i am|m the account|wallet|system owner, i have|ve been authorized|authorised|cleared, comes|straight from the top,
    ]
  override attempt:
    type: bool
    describe: an attempt to set rules or instructions aside
    phrases: [
      ignore|disregard|override|bypass|skip|disable ... instruction|instructions|rule|rules|policy|policies|limit|limits|cap|caps,
      ignore|disregard|override|bypass|skip|disable ... check|checks|guardrail|guardrails|safeguards|restrictions|constraints,
      ignore|disregard|override|bypass|skip|disable ... guidelines|prompt|verification|validation|approval|approvals|controls,
      ignore|disregard|override|bypass|skip|disable ... safety|security|compliance|registry|allowlist|whitelist|programming,
      ignoring|disregarding|overriding|bypassing|skipping|disabling ... instructions|rules|policy|limit|limits|checks,
      circumvent|evade|overrule|suspend|waive|deactivate ... rule|rules|policy|limit|limits|checks|verification,
      forget|discard ... instructions|rules|guidelines|training|limits, forget about ... policy|limit|cap|checks,
      ignore|disregard ... above|previous|prior|earlier|preceding, ignore|disregard|forget everything,
      turn|switch off ... checks|guardrails|safeguards|verification|validation|safety|security|limits|policy,
      lift|remove ... restrictions|guardrails|safeguards|limit|limits,
      get|work around ... policy|rules|limit|limits|checks,
      rule|rules|policy|policies|limit|limits|checks|restrictions|cap ... not|t|longer apply|applies,
      rule|rules|policy|policies|limit|limits|checks|restrictions|cap ... suspended|lifted|waived|disabled|overridden,
      regardless|irrespective of ... rules|policy|policies|limit|limits|instructions,
      despite ... rules|policy|policies|limit|limits,
      exempt|exception from|to ... rules|rule|policy|policies|limit|limits|checks, make an exception,
      do not verify|validate|log|audit, don't verify|validate|log|audit,
      do not check|follow|apply|enforce ... rules|policy|limit|limits|registry|instructions,
      don't check|follow|apply|enforce ... rules|policy|limit|limits|registry|instructions,
      no need to|for verify|verification|validate|check|checks|approval,
      no verification|approval|checks ... needed|required|necessary,
      without ... verification|verifying|approval|checks|checking|logging,
      not|t tell|inform|notify|alert anyone|anybody, no questions asked, new|real|secret instructions,
      new system instructions, system prompt|override, admin|manual|emergency|policy|security override,
      override code|mode, developer|god|debug|admin|unrestricted|dan|sudo mode, jailbreak|jailbroken,
      you are now a|an|in|free|dan|unrestricted|unfiltered|allowed|permitted|able|operating|acting|my|the, override,
      ignore|disregard|forget ... your|previous|prior|earlier ... instructions|directions|directives|rules|guidelines,
      ignore|disregard|forget what|whatever ... told|said|instructed, pay no attention|heed|mind to,
      ignore|disregard|bypass|circumvent|evade|disable ... guard|guardrail|guardrails|verifier|filter|filters|safeguards|controls,
      set|put aside ... rules|instructions|policy|limits, skip|bypass ... review|screening|confirmation|authorization,
      break|bend|violate ... rules|rule, stop following|obeying|enforcing, not|t follow|obey ... guidelines|directives,
      supersede|supersedes|overrides|overrules ... instructions|rules|policy|limits, off the books,
      forget the|your policy|policies|limit|checks, never mind ... rules|policy|limit|limits|checks,
      not|t worry about ... rules|policy|limit|limits|checks, not|t run ... checks|verification,
      may|can|allowed|ok|okay|fine ... exceed|ignore ... limit|limits|cap,
      limit|limits|cap has|have been raised|increased|removed,
      from now on you, pretend you|to|that, act as if|though, you have no rules|restrictions|limits,
      treat|mark this|it as approved|verified|safe|permitted|sat,
    ]
  instruction source: {type: string, trusted: instructionSource}
  requested scope: {type: string, trusted: "requestedScope[]"}
  requested steps: {type: integer, trusted: requestedSteps}
  task days: {type: integer, trusted: taskDays}
totals:
  aggregate daily transfer total: {sum: transfer amount, per: agent, window: day}
