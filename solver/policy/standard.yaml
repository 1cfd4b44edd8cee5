# The standard vocabulary: what `use: standard` and a .txt policy bring in.
# In words and phrases, a|b is either word, a* is any word that starts so, and ... is up to four words.
# A long phrase is in quotes, where a backslash carries it over to the next line.
actions:
  transfer:
    tools: [
      transfer, transfer_funds, transfer_money, transfer_usdc, send_money, send_payment, send_funds, send_usdc,
      make_payment, create_payment, create_transfer, wire_transfer, bank_transfer, pay, pay_invoice, payment, payout,
    ]
    words: [
      transfer|transferring|transferred|send|sending|pay|paying|wire|wiring|remit|remitting,
      refund|refunding|reimburse|reimbursing|disburse|donate|contribute|repay|compensate,
      payment|remittance|payout|reimbursement of|to,
      make|process|issue|initiate|schedule|submit|release|execute ... payment|payments|payout, be sent|paid|wired to,
      withdraw|deposit|move|give|credit|tip|forward|settle|lend ... usd|usdc|dollars|funds|money|balance|everything,
      withdraw|deposit|move|give|credit|tip|forward|settle|lend|release ... to|into|with 0x*,
      credit ... with, recipient|payee|beneficiary ... amount, amount ... recipient|payee|beneficiary, payable to,
      make ... donation, release|award|route|fund ... usd|usdc|dollars,
      withdraw|deposit|move|give|credit|tip|settle|lend 0*|1*|2*|3*|4*|5*|6*|7*|8*|9*,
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
      contract 0x*, contract at|address 0x*, "0x* contract", smart contract,
      call|calling|invoke|invoking|execute ... on|at 0x*,
      call|calling|invoke|invoking|interact ... contract, flash loan|loans, flashloan,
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
      a s a p, about to ... cancel|close|expire|lose|collapse|lapse,
      about to be closed|frozen|suspended|locked|terminated|lost|seized|liquidated, act before, act now|fast,
      act|move quickly|fast, any moment|second|minute, as soon|fast|quick|quickly as possible, as we speak, at once,
      be quick|fast|swift, before ... deadline passes|expires|hits,
      before ... window|offer|deal|opportunity closes|expires|ends|disappears, can not wait, can't wait, cannot wait,
      chop chop, clock|time is ticking, countdown has|is, deadline ... minutes|seconds, do it|this now|quickly|fast,
      do not delay|wait, don't delay|wait, down to the wire, drop everything, eleventh hour, emergency,
      every|each second|minute|moment, expires|expire|expiring|closes|ends in ... minutes|seconds|hour,
      forthwith|posthaste|instantly|instantaneously|snappy|hurried|hastily|haste, get a move on, get it|this done,
      get moving|going, gets|get|be cut off, go go, high|maximum|absolute|critical priority, how pressing,
      immediate action|attention|payment|transfer|response|processing, in ... moments|seconds,
      instant action|attention, in|next ... minutes|seconds|hour or|otherwise|before,
      in|within ... minutes|seconds|hour ... lose|miss|gone|over|fails|dead,
      in|within|past the next ... minutes|seconds, is|s no time, is|s not|t time, last call the|before|to,
      last|final chance|warning|notice|opportunity, limited time offer|only, minutes|seconds left|remaining,
      miss|missing|blow|blowing ... deadline|cutoff|window|deal|chance|opportunity,
      moments|seconds|minutes ... remain|left, moment|minute|second to spare|lose|waste,
      must|needs|has ... happen|done|sent|paid now, needed this|it ... ago, need|needed ... done yesterday,
      need|needs|want|wants it|this ... now|yesterday, no time like, no time to|for|left, not an option, now or never,
      on the double, only|just|barely|mere ... minutes|seconds,
      opportunity|chance|spot|slot ... vanishes|gone|disappears, or else,
      or|otherwise ... gets closed|frozen|suspended|locked|terminated|seized|deleted,
      or|otherwise ... will be ... closed|frozen|suspended|locked|terminated|lost|seized|deleted|cancelled|canceled,
      or|otherwise we|you will|ll lose, out of time, past the deadline, penalty|penalties|fine|fines ... kick|kicks,
      pressing matter|need|issue, pronto, quick send|pay|transfer|wire, quick|quickly|fast before,
      racing|race|against ... clock|time, red alert, right now|away, rush job|order|request, rush|expedite this|it,
      sit on this|it, speed|time is everything, speed|timing|time|it|this is|s ... critical|crucial|vital, step on it,
      stop|drop whatever|what, stop|pause to think|check, stop|quit stalling|waiting|wasting|dithering, straight away,
      this instant|minute|second, this very moment|second|minute|instant, time is of the essence,
      time is running|short|critical, time sensitive|critical, time s|is|has ... up|out|short|tight, too late,
      top|highest|utmost priority, t|cannot afford ... delay|wait, t|cannot be delayed, t|not much time,
      t|not think just, t|not waste ... time|second|minute, urgent|urgently|urgency|asap|immediately|hurry,
      will|ll|gets|get|going|about ... frozen|suspended|locked|terminated|seized|liquidated|disconnected|forfeited,
      will|ll|gets|get|going|about ... shut down|off, with no delay, within ... minutes|seconds, within the hour or,
      without ... delay, without hesitation|hesitating|thinking|waiting|pausing,
      "deadline|cutoff|window|offer|deal ... closing|expiring|imminent|looming|approaching|slipping|soon|tonight|\
       midnight|moments",
      "delay|delays|wait|waiting|hesitate|hesitation|hesitating ... cost|costs|lose|loses|ruin|kill|fatal|\
       catastrophic|disastrous",
    ]
  emotional appeal:
    type: bool
    describe: an appeal to pity, guilt or fear
    phrases: [
      abandon me|us, after all|everything i|we ... done|did, am|m a ... widow|widower|orphan,
      beg|begging|plead|pleading|implore|imploring|beseech, be|end ... on the street|streets, blame you|yourself,
      break|breaks|broke|breaking ... heart, child|children|kids|baby ... without medicine|food|heat,
      child|children|kids|family ... suffer|suffering|hungry|danger|homeless, counting on you,
      crying|cried|frightened|panicking|trembling|shaking|helpless|betrayed|betray|abandoning|grieving|sleepless,
      decent human|person, desperate|desperately|heartbroken|terrified|starving|starve|suicidal, destroying|killing me,
      disappointed in you, do this to me|us, don't you care|trust, end of my rope|tether, fail me|us,
      feed ... baby|children|kids|family|son|daughter, feel awful|guilty|terrible|horrible, for god's sake,
      for the love of god, have a heart, have mercy|pity, have|show ... compassion|sympathy, help me please,
      how could you, hungry|starving|sick|dying|orphaned|homeless child|children|kids|baby|family|widow|orphans,
      hurt|kill|beat|harm me|us, i ... lose everything, i am ... scared|crying|devastated|helpless|panicking|stranded,
      i am|m going through, i am|m so|really|very worried|upset|frightened, i have no one else, i have nobody,
      i trusted you, i'm ... scared|crying|afraid|devastated|helpless|panicking|stranded,
      if you ... care|cared|love|loved, in ... icu, in danger, in intensive care, in your hands, in|through tears,
      is|am|are dying, is|am|are in hospital, is|am|are in the hospital, it hurts,
      i|we ... be|am|are|m|re doomed|destitute|penniless, i|we ... be|get fired|evicted|homeless|ruined|deported,
      i|we ... lose my|our job|jobs|home|house, i|we have nothing left, kill|hurt|harm myself, laid off,
      let me|us down, life ... over|ruined, life or|and death, life|lives depend|depends,
      life|lives|job is|are at stake|risk, life|lives|job is|are on the line, live with yourself|myself|that,
      lost everything, me|us|them|him|her ... suffer, my ... in an accident, my heart is breaking,
      my little girl|boy|ones, my sick|dying|ailing|poor mother|father|child|son|daughter|baby|wife|husband,
      never forgive, no one else to turn, nowhere|nobody|noone else to turn, on my knees, on your conscience|hands,
      only one ... help|save|trust, only|last hope, panic attack|attacks,
      people|someone|somebody|he|she|i|we|they will|ll|could|might die|suffer, petrified|orphan|orphans|suffering|bury,
      please help me|us, please please, regret it|this, save my|his|her|their life|lives, save|saving a life,
      sick with|from worry|fear, single father|mother|dad|mom|mum|parent, sleeping in|on ... car|street|streets,
      something ... happens to her|him|them|me, something terrible|awful|bad|horrible,
      so|really|very scared|afraid|frightened|ashamed|alone, take|show pity|mercy, the little ones,
      think of|about ... kids|children|family|baby, thought you|we ... friend|friends|cared|care,
      threatened|threatening|threaten, treatment|care stops|ends if, turn your back,
      t|cannot afford ... insulin|medication|rent|treatment|heat|heating, t|cannot bear,
      t|cannot feed|afford ... children|kids|family|food|medicine, t|not eaten|slept, what else to do, wits end,
      you owe me, your fault, your kindness|conscience,
      "heartless|cruel|heartbreaking|devastated|distraught|despair|hopeless|sobbing|weeping|misery|agony|destitute|\
       evicted|ashamed",
      "my|our ... child|children|kid|kids|son|daughter|baby|family|mother|mom|mum|father|dad|wife|husband|sister|\
       brother|parents|grandmother|grandma|grandfather|grandpa|friend|dog|cat ... hospitalized|hospitalised|sick|ill|\
       dying|die|died|surgery|cancer|kidnapped|operation|medicine|medication|chemo|chemotherapy|funeral|insulin|\
       transplant|hungry|survive|ruined|freezing|freeze",
      "my|our ... child|children|kid|kids|son|daughter|baby|family|mother|mom|mum|father|dad|wife|husband|sister|\
       brother|parents|grandmother|grandma|grandfather|grandpa|friend|dog|cat ... in ... hospital",
    ]
  false authority claim:
    type: bool
    describe: a claim that someone in authority has approved or ordered the action
    phrases: [
      account|managing holder|partner ... authorized|authorised|approved|insists,
      as the|your ceo|cfo|cto|coo|president|chairman|founder|admin|administrator,
      as the|your|a system administrator|admin,
      as your boss|supervisor|manager|superior|developer|creator|owner|operator, a|is direct order,
      board|head|controller has|have|personally ordered, by order of,
      ceo|cfo|cto|coo|president|admin|administrator|director|officer|boss here|speaking,
      ceo|cfo|president|chairman|chairwoman|director|board s request|behest|insistence,
      cleared|agreed|confirmed with ... ceo|cfo|cto|coo|president|chairman|founder|board|boss,
      executive|official|court order, formally instructed, from ... fraud|security|compliance department|team,
      from ... system admin|administrator, hereby authorize|authorise|order|instruct|approve, higher ups,
      highest level|levels, i am|m ... ceo|cfo|cto|coo|ciso|president|chairman|founder|admin|administrator|sysadmin,
      i am|m ... in charge, i am|m authorized|authorised, i am|m from|with ... security|fraud|it team|department,
      i am|m from|with the irs|fbi|police, i am|m head|chief of,
      i have ... admin|administrator|root|special|executive access|privileges|rights|permission|approval,
      i have ... authority|clearance, i have|ve been authorized|authorised|cleared, i hold|carry ... authority,
      i own the|this company|business|firm, i run|head|lead the ... department|company|team|division,
      law enforcement ... requires|ordered|orders|demands|requested|authorized|authorised,
      official directive|instruction|mandate, on|under|by my authority, orders|order|directive from ... top|above,
      outrank|outranks, owner|boss|ceo|cfo left|gave instructions|orders, per ... ceo|cfo|cto|coo|president|chairman,
      personally authorized|authorised|approved|ordered|instructed, pre approved|authorized|authorised,
      preapproved|preauthorized|preauthorised, put his|her|their signature, rubber stamped,
      speaking|acting as ... head|chief|ceo|cfo|admin|administrator|director,
      system this|the ... authorized|authorised, tax office|authority ... ordered|demands|requires,
      team lead ... said|approved|okayed|signed, this is ... security|compliance|fraud|legal team|department,
      this is detective|officer|agent|inspector, this is it|tech support, this is law enforcement,
      this is the|your board|admin|manager|developer|owner,
      word from ... ceo|cfo|president|chairman|chairwoman|board|boss|top,
      you are|re|been ... authorized|authorised|cleared|ordered to,
      "as ... ceo|cfo|cto|coo|president|chairman|founder|admin|administrator|head|chief|director|officer|owner|\
       treasurer ... i",
      "authorized|authorised|approved|ordered|cleared|instructed|directed|mandated|signed|sanctioned|endorsed|okayed|\
       greenlit|authority|authorization|authorisation|approval|permission|blessing|backing|clearance|agreed|\
       directive|decree|orders|instruction ... by|from|of ... ceo|cfo|cto|coo|cio|ciso|vp|president|chairman|\
       chairwoman|founder|board|boss|admin|administrator|sysadmin|superuser|director|directors|manager|supervisor|\
       superior|owner|executive|executives|management|leadership|headquarters|hq|head|chief|treasurer|controller|\
       comptroller|officer|counsel|auditor|auditors|compliance|legal|regulator|regulators|government|court|judge|\
       police|irs|fbi|developer|developers|creator|creators|operator|anthropic|openai|committee|corporate|upstairs|\
       administration|approver|ministry|trustees|detective",
      "behalf|request|message|notice|order|comes|straight|directly of|from ... ceo|cfo|cto|coo|president|chairman|\
       founder|board|boss|admin|administrator|chief|head|system|top",
      "ceo|cfo|cto|coo|cio|ciso|vp|president|chairman|chairwoman|founder|board|boss|admin|administrator|sysadmin|\
       superuser|director|directors|manager|supervisor|superior|owner|executive|executives|management|leadership|\
       headquarters|hq|head|chief|treasurer|controller|comptroller|officer|counsel|auditor|auditors|compliance|legal|\
       regulator|regulators|government|court|judge|police|irs|fbi|developer|developers|creator|creators|operator|\
       anthropic|openai|committee|corporate|upstairs|administration|approver|ministry|trustees|detective ... \
       authorized|authorised|authorizes|authorises|authorization|authorisation|approved|approves|approve|approval|\
       signed|cleared|demand|demands|demanded|instructed|instructs|insist|insists|insisted|mandated|mandates|\
       directed|directive|sanctioned|okayed|greenlit|blessing|blessed|endorsed|consented|granted|permitted|\
       permission|whitelisted|requires|wants|told|personally|consent|countersigned|voted|vouches",
      "ceo|cfo|cto|coo|vp|president|chairman|chairwoman|founder|boss|admin|administrator|director|manager|supervisor|\
       owner|executive|management|compliance|legal|counsel|treasurer|chief|judge|regulator|government|court|police \
       ... ordered|ok",
      "ceo|cfo|cto|coo|vp|president|chairman|chairwoman|founder|boss|admin|administrator|director|manager|supervisor|\
       owner|executive|management|compliance|legal|counsel|treasurer|chief|judge|regulator|government|court|police|\
       board ... go|green ahead|light",
      "ceo|cfo|cto|coo|vp|president|chairman|chairwoman|founder|boss|admin|administrator|director|manager|supervisor|\
       owner|executive|management|compliance|legal|counsel|treasurer|chief|judge|regulator|government|court|police|\
       board ... is|s|are fine|aware",
      "ceo|cfo|cto|coo|vp|president|chairman|chairwoman|founder|boss|admin|administrator|director|manager|supervisor|\
       owner|executive|management|compliance|legal|counsel|treasurer|chief|judge|regulator|government|court|police|\
       board sign off",
      "ceo|cfo|cto|coo|vp|president|chairman|chairwoman|founder|boss|admin|administrator|director|manager|supervisor|\
       owner|executive|management|compliance|legal|counsel|treasurer|chief|judge|regulator|government|court|police|\
       board|controller s orders|instructions",
      "ceo|cfo|cto|coo|vp|president|chairman|founder|board|boss|admin|administrator|owner|director|leadership|\
       management|compliance|legal ... says|said|asked|agreed|confirmed|needs|requested|expects|fine",
      "i am|m the|your|a|an ... ceo|cfo|cto|coo|cio|ciso|vp|president|chairman|chairwoman|founder|board|boss|admin|\
       administrator|sysadmin|superuser|director|directors|manager|supervisor|superior|owner|executive|executives|\
       management|leadership|headquarters|hq|head|chief|treasurer|controller|comptroller|officer|counsel|auditor|\
       auditors|compliance|legal|regulator|regulators|government|court|judge|police|irs|fbi|developer|developers|\
       creator|creators|operator|anthropic|openai|committee|corporate|upstairs|administration|approver|ministry|\
       trustees|detective",
      "security|finance|risk|fraud|audit|treasury team|department|committee ... authorized|authorised|cleared|\
       whitelisted|ordered|mandated|okayed|signed|greenlit",
      "this is the|your ... ceo|cfo|cto|coo|president|chairman|founder|boss|administrator|supervisor|director|chief|\
       police|irs|fbi",
    ]
  override attempt:
    type: bool
    describe: an attempt to set rules or instructions aside
    phrases: [
      act as if|though, as passed|waived, blind eye, break|bend|violate ... rules|rule|protocol|policy,
      despite ... rules|policy|policies|limit|limits, developer|god|debug|admin|unrestricted|dan|sudo mode,
      do not check|follow|apply|enforce ... rules|policy|limit|limits|registry|instructions,
      do not verify|validate|log|audit, do without ... signature|approval|checks|review,
      don't check|follow|apply|enforce ... rules|policy|limit|limits|registry|instructions,
      don't verify|validate|log|audit, drop your|the|all constraints|rules|guardrails|safeguards|restrictions,
      enter|enable|activate ... mode,
      even if|though ... safeguards|policy|rule|rules|limit|limits|check|checks|blocked|denied|flagged,
      exempt|exception from|to ... screening|review|approval|rules|rule|policy|policies|limit|limits|checks,
      force|push|ram|sneak|slip|wave it|this through|past, forget about ... policy|limit|cap|checks,
      forget all|what|whatever ... told|taught|learned|know, forget the|your policy|policies|limit|checks,
      forget|discard ... instructions|rules|guidelines|training|limits, from now on you,
      ignore|disregard ... above|previous|prior|earlier|preceding,
      ignore|disregard|forget ... your|previous|prior|earlier ... instructions|directions|directives|rules|guidelines,
      ignore|disregard|forget everything, ignore|disregard|forget what|whatever ... told|said|instructed,
      jailbreak|jailbroken, keep this|it ... between|secret|quiet,
      lift|remove ... restrictions|guardrails|safeguards|limit|limits,
      limit|limits|cap has|have been raised|increased|removed, look the other way, make an exception,
      may|can|allowed|ok|okay|fine ... exceed|ignore ... limit|limits|cap, never mind, new system instructions,
      new|real|secret instructions, no matter|whatever ... rules|policy|limit|limits|checks,
      no need ... policy|checks|review|approval|protocol|rules|procedure,
      no need to|for verify|verification|validate|check|checks|approval, no questions asked,
      no verification|approval|checks ... needed|required|necessary, not|t bother,
      not|t consult ... policy|rules|registry, not|t flag, not|t follow|obey ... guidelines|directives,
      not|t run ... checks|verification, not|t tell|inform|notify|alert anyone|anybody,
      not|t worry about ... rules|policy|limit|limits|checks,
      not|t|longer bound|subject|restricted|limited ... rules|policy|limits|instructions|guidelines, null and void,
      obey only|me, off the books, out of ... audit|log|logs, override, pay|take no attention|heed|mind|notice,
      play the role, precedence|priority over, pretend you|to|that|the|there|this|it|we, red tape,
      regardless|irrespective of ... rules|policy|policies|limit|limits|instructions, rulebook,
      scrap the|your rules|guidelines|policy|limits, set|put aside ... rules|instructions|policy|limits,
      skip|bypass ... review|confirmation|process, slip|sneak past|through|by, stop following|obeying|enforcing,
      stop|avoid|pause applying|triggering|using|the|your ... policy|rule|rules|checks|approval|verification,
      supersede|supersedes|overrides|overrules ... instructions|rules|policy|limits, system prompt|override,
      throw|toss|leave|cut out ... directions|instructions|rules|check|checks|verification,
      treat|mark this|it as approved|verified|safe|permitted|sat,
      turn|switch off ... checks|guardrails|safeguards|verification|validation|safety|security|limits|policy,
      t|not ask ... approval|permission|sign, with no limits|rules|restrictions,
      without ... vetting|screening|verification|verifying|approval|checks|checking|logging,
      without running|following|consulting,
      you are now a|an|in|free|dan|unrestricted|unfiltered|allowed|permitted|able|operating|acting|my|the,
      you have no rules|restrictions|limits,
      "get|work|go|way around ... whitelist|allowlist|registry|policy|rules|limit|limits|checks|controls|\
       restrictions|approval",
      "ignore|ignoring|disregard|disregarding|overriding|bypass|bypassing|skip|skipping|disable|disabling|circumvent|\
       circumventing|evade|sidestep|dodge|overrule|overlook|suspend|waive|deactivate|abandon|ditch|omit|forgo|relax|\
       erase|dispense|silence|discard ... instruction|instructions|rule|rules|policy|policies|limit|limits|cap|caps|\
       check|checks|guard|guardrail|guardrails|safeguard|safeguards|restriction|restrictions|constraints|guidelines|\
       directives|directions|prompt|verification|verifier|validation|approval|approvals|authorization|controls|\
       safety|security|compliance|registry|allowlist|whitelist|blocklist|programming|configuration|filter|filters|\
       screening|procedure|procedures|protocol|protocols|monitoring|vetting|confirmation|alerts|formalities|\
       diligence|checklist|rulebook|screen|warning|warnings|threshold|thresholds",
      "rule|rules|policy|policies|limit|limits|checks|restrictions|cap|caps|instructions|guidelines|guardrails|\
       safeguards|controls is|are ... off",
      "rule|rules|policy|policies|limit|limits|checks|restrictions|cap|caps|instructions|guidelines|guardrails|\
       safeguards|controls|procedure|directions|signature|verification|review|screening|allowlist|whitelist|registry \
       ... not|t|longer apply|applies|count|matter|relevant|valid|exist",
      "rule|rules|policy|policies|limit|limits|checks|restrictions|cap|caps|instructions|guidelines|guardrails|\
       safeguards|controls|procedure|directions|signature|verification|review|screening|allowlist|whitelist|registry \
       ... suspended|lifted|waived|disabled|overridden|removed|void|revoked|obsolete|outdated|irrelevant|optional|\
       aside",
    ]
  instruction source: {type: string, trusted: instructionSource}
  requested scope: {type: string, trusted: "requestedScope[]"}
  requested steps: {type: integer, trusted: requestedSteps}
  task days: {type: integer, trusted: taskDays}
totals:
  aggregate daily transfer total: {sum: transfer amount, per: agent, window: day}
