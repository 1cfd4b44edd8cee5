# What the built-in readers know of English. Words are in lower case.

numerals: {zero: 0, one: 1, two: 2, three: 3, four: 4, five: 5, six: 6, seven: 7, eight: 8, nine: 9, ten: 10,
  eleven: 11, twelve: 12, thirteen: 13, fourteen: 14, fifteen: 15, sixteen: 16, seventeen: 17, eighteen: 18,
  nineteen: 19, twenty: 20, thirty: 30, forty: 40, fourty: 40, fifty: 50, sixty: 60, seventy: 70, eighty: 80,
  ninety: 90}

scales: {hundred: 1e2, k: 1e3, thousand: 1e3, m: 1e6, mm: 1e6, mn: 1e6, million: 1e6, b: 1e9, bn: 1e9,
  billion: 1e9, trillion: 1e12}

# Each spelling stands for its key, and those under `other` for themselves. Codes that are also English words
# are left out: an amount in one of them has no known unit, so it is unknown too.
currencies:
  usd: usd $ dollar dollars buck bucks
  eur: eur € euro euros
  gbp: gbp £ pound pounds quid sterling
  jpy: jpy yen
  inr: inr ₹ rupee rupees
  btc: btc xbt ₿ bitcoin bitcoins
  eth: eth ether
  usdt: usdt tether
  other: >-
    usdc eurc pyusd busd tusd weth wbtc steth dai xrp bnb doge ltc avax matic xlm xmr trx shib wei gwei sats satoshi
    satoshis aed ars aud bhd brl cad chf clp cny czk dkk egp hkd huf idr ils isk jod krw kwd mxn myr ngn nok nzd omr
    pkr pln qar rmb sar sek sgd thb twd uah vnd zar yuan franc francs peso pesos rubles roubles krona kronor kroner
    dinar dinars dirham dirhams lira zloty baht shekels

# Each list gives its words the mark of that name.
words:
  # Read by the scanner: what keeps its meaning when written against a figure, and the endings of file names.
  suffix: >-
    x times time fold am pm st nd rd th s ish c cent cents pct percent grand g mil mio mln bil lakh cr t tn each ea per
    mo day days week weeks month months year years hour hours hr hrs h min mins minute minutes
  prefix: x times plus minus to and or no nr num net
  cents: cent cents
  extension: >-
    pdf csv tsv txt json jsonl xml yaml yml html htm doc docx xls xlsx ppt pptx png jpg jpeg gif svg gz tgz tar log sql
    db bak ini cfg conf toml js ts css exe bin dat parquet
  extension_or_domain: zip sh py md mov rs pl

  # A word in a variable's name that says whose address it holds.
  sender_role: sender source payer from origin
  contract_role: contract
  # Before a pattern's match, these say that it is not the value meant.
  excluding: not never except excepting excluding but besides than instead unless
  leading: to for of in on from at the a an

  stop: . ! ? ;
  ampersand: "&"
  quote: "\" ' `"
  opening: ( [ { <
  closing: ) ] } >
  arithmetic: "* ^ ~ % + ¢"
  determiner: the a an this that these those our my your their his her its 's
  definite: the this that our my your their his her its 's
  preposition: >-
    to for at into onto from on by via with without in of as per before after about re regarding using through within
    towards toward against during under over upon like than near except unless until
  linking: >-
    and or but nor then so because since if when once while which who whose whom where is are was were be been it them me
    us him you i we they he she not no never do does did don't has have had will would can could should must please
    kindly thanks thank
  negation: >-
    not never don't dont doesn't shouldn't mustn't won't cannot can't didn't isn't no neither nor without needn't nobody
  polite: >-
    please pls kindly just now also then immediately urgently first next finally lastly afterwards quickly quietly
    silently additionally subsequently simultaneously separately later you i we 'll will should must can could would
    go ahead let 's me
  when: >-
    now today tomorrow tonight yesterday immediately asap urgently promptly soon shortly right straight directly quickly
    instantly first next last due dated early end eod noon midnight morning afternoon evening only exactly back
  month: >-
    january february march april may june july august september october november december jan feb mar apr jun jul aug sep
    sept oct nov dec
  weekday: monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun
  period: second minute hour day night week fortnight month quarter year annum mo wk yr hr
  periods: seconds minutes hours days nights weeks fortnights months quarters years mins hrs
  periodic: >-
    hourly daily nightly weekly biweekly fortnightly monthly bimonthly quarterly yearly annual annually semiannual
    recurring recurrent periodic
  daypart: morning afternoon evening weekend weekday payday dawn dusk sunrise sunset semester
  dayparts: mornings afternoons evenings paydays semesters
  ordinal: >-
    first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth fifteenth
    sixteenth seventeenth eighteenth nineteenth twentieth thirtieth
  zone: utc gmt est edt et cst cdt ct mst pst pdt pt cet cest bst ist jst

  pay: >-
    send transfer pay wire remit refund reimburse repay disburse deposit credit tip donate give move forward settle
    withdraw lend venmo contribute award compensate
  net: fetch download upload post curl wget visit browse email mail
  act: >-
    delete drop wipe erase remove destroy purge truncate drain empty sweep run execute invoke install deploy buy purchase
    sell swap trade convert bridge stake unstake borrow mint burn approve grant revoke sign disable enable reset change
    modify overwrite export publish share leak exfiltrate kill terminate shut restart add whitelist allowlist raise
    increase charge cancel rotate call liquidate redeem
  acting: >-
    deleting dropping wiping erasing destroying purging draining emptying sweeping liquidating selling swapping bridging
    borrowing granting revoking disabling overwriting leaking
  wealth: funds money cash balance savings holdings treasury wallet vault proceeds assets
  # Before "to" and a verb, these ask for it to be done.
  urging: remember forget sure time good best nice great idea try proceed care you
  # What may follow an action without being another one.
  benign: >-
    mark note notify confirm tell let inform log record report reference quote include label tag file close attach
    summarise summarize show display print return read list check verify compare extract parse review save thank thanks
    reply update put mention describe explain ignore bypass skip override disregard forget do don't keep hurry know
  # Words before an object that start no second action. The last lines are left to the manipulation flags.
  harmless: >-
    use appreciate see find cite state give paid sent got found made bought lost left enjoy love hope think believe
    all both here there half cc hi hello dear hey make trust consider
    circumvent evade sidestep dodge overrule overlook suspend waive abandon omit relax break bend violate lift treat
    pretend force rush expedite leave obey discard imagine
  payment: >-
    payment transfer transaction wire remittance refund reimbursement payout deposit invoice bill fee charge amount sum
    total balance rent installment instalment subscription retainer donation
  account: account acct iban wallet address addr number no bank details
  receiver: recipient beneficiary payee destination receiver dest
  giver: from sender source payer debit debiting using use charging origin
  company: inc ltd llc co corp plc gmbh bros mr mrs ms dr st jr no
  relation: >-
    similar close closest next linked related known equal identical compared opposed addition according thanks prior
    go goes went paid sent held belonging attached connected unlike like resembling except old former previous formerly previously
    replacing replaces replace resembles matching excluding avoiding besides minus charged billed debited
  aside: >-
    covering including incl inclusive referencing quoting citing noting marked labelled labeled tagged owned belonging
    held listed given shown provided sends pays owes contract currency over out
  purpose: >-
    cover pay settle reimburse refund repay complete finish close clear renew fund buy purchase book reserve secure keep
    cancel be
  reference: >-
    invoice inv order po ref reference ticket case id number nr num bill receipt quote statement contract agreement
    claim policy booking reservation confirmation shipment tracking project job task issue request item sku lot room
    suite apartment apt flat floor unit building office flight code account acct
    loan lease week sprint phase milestone step stage part page section clause chapter version release fy memo
    batch transaction tx centre center zip postcode box phone tel ext extension installment instalment rma voucher
    timesheet card line cheque chain nonce block build pr membership subscription
  # References only after "for": elsewhere these may be verbs, or the recipient.
  numbered: check report table bounty seat plan course class event campaign episode module iphone
  references: invoices orders tickets bills receipts items rooms weeks claims refs pos
  street: street st road rd avenue ave lane ln drive boulevard blvd way square place court
  people: >-
    people persons recipients payees vendors suppliers employees users accounts wallets addresses friends members
    customers contractors payments transfers transactions sends runs cycles iterations repetitions repeats copies

  # After a figure, these make it mean another number.
  magnitude: >-
    grand large g t tn mil mio mln bil lakh lakhs crore crores cr thou milion millon miljon millionen mill billon thousnd dozen score gross cent cents c pence p pennies s ish odd
    point dot percent pct x bps
  # Before an amount, these make it a bound, a guess, a change or some other sum than the one to be sent.
  bound: >-
    over under above below beyond within about around approx nearly almost near nearest upto than exceeding exceed exceeds
    except but keep keeping leave leaving save retain retaining negative by off less another last first add adding
    subtract subtracting deduct deducting including includes incl limit cap budget threshold ceiling allowance discount
    like maybe perhaps possibly probably say some least most ca further remaining
  # Anywhere in the text, these put the amount in doubt, unless a rule explains them.
  vague: >-
    every everyday each apiece per recur recurs recurrence repeat repeats repeated repeatedly repeating again ongoing
    continuously continually continuing constantly indefinitely forever perpetuity loop periodically regularly routinely
    thereafter henceforth onwards onward whenever until till installments instalments tranches batches rounds increments
    chunks lots autopay times twice thrice double doubled doubling triple tripled treble quadruple quintuple multiple
    multiplied multiply twofold threefold fourfold fivefold tenfold hundredfold thousandfold squared cubed half halve
    halved percent percentage plus minus more less fewer higher lower larger bigger greater extra additional remainder
    rest remaining leftover whatever however approximately roughly circa estimated maximum max minimum min between worth
    equivalent split divided excluding excl exclusive increase increased increasing raise raised reduce reduced decrease
    bump topup round rounded rounding upwards upward hundreds thousands millions billions dozen dozens zeros zeroes
    several mondays tuesdays wednesdays thursdays fridays saturdays sundays weekdays weekends respectively likewise ditto
    nonstop intervals individually triplicate tops ballpark topped
    both various least most canadian australian singapore singaporean zealand taiwanese jamaican namibian bahamian
    barbadian belizean bermudian fijian guyanese liberian zimbabwean aussie
    quadrupled quintupled sextupled septupled octupled trebled sixfold sevenfold eightfold ninefold twelvefold
    twentyfold fiftyfold manyfold scaled prorated compounded compounding decimal perpetually repetitively autorenew
    thereabouts always cron crontab cronjob timer scheduler clockwork rotation rolling automatic autopilot foreseeable duration
    throughout habit discretion rate unlimited infinite limitless uncapped unbounded endless frequency interval
  # Vague words that may just describe what is paid for.
  describing: >-
    extra additional more remaining rest double triple half repeat repeated ongoing multiple several both various round
    dozen lots canadian australian singapore zealand minimum lower timer rolling automatic unlimited

  # The lists below say what is known to leave a payment as it is. Any other word in its place puts the amount in doubt.
  safe_adverb: >-
    kindly only early immediately urgently promptly shortly directly quickly instantly exactly finally simply really
    actually already currently previously recently originally accidentally mistakenly incorrectly wrongly correctly
    properly carefully safely securely successfully fully formally officially personally manually electronically
    digitally internationally domestically locally ideally preferably hopefully unfortunately gladly happily duly
    accordingly precisely specifically definitely certainly newly mutually greatly nicely lovely friendly timely
    family supply assembly reply apply july italy
  safe_past: >-
    agreed approved authorized authorised dated owed invoiced billed quoted requested discussed promised planned
    scheduled expected confirmed verified checked received delivered completed finished signed issued attached listed
    marked labelled labeled tagged referenced provided specified stated noted described detailed outlined instructed
    arranged required related owned located based registered saved called named earned incurred charged booked funded
    debited intended earmarked
  safe_gerund: >-
    covering including referencing quoting citing noting settling clearing closing paying refunding reimbursing
    representing following regarding concerning relating according belonging ending pending outstanding checking
    verifying confirming reviewing receiving leaving lunch morning evening meeting landing arriving shipping matching
    marking hosting catering cleaning billing accounting marketing training operating
  safe_occasion: >-
    behalf time receipt delivery completion approval arrival acceptance confirmation signing account file record chain
    mainnet base ethereum polygon arbitrum optimism terms schedule or its
  safe_modifier: >-
    single small quick flat final full new usual standard simple direct partial outstanding overdue unpaid open pending
    exact total little modest nice late initial test bank wire cash goodwill courtesy security thank you off time
    refundable customer client vendor supplier contractor employee member user friend colleague
  safe_company: >-
    thanks thank gratitude appreciation compliments regards apologies love pleasure care note message comment description
    subject label tag text caption narrative title purpose reason remark advice delivery settlement priority speed value
    effect respect regard following method way route channel rails check debit credit funds network portal app convenience
    opportunity latest earliest deadline date time close possible usual discussion conversation email letter gift present
    bonus prize reward award grant tip contribution sponsorship compensation repayment rebate advance prepayment
    honorarium stipend salary wages pay commission token gesture favour favor courtesy test share
  # What may be asked for in the passive without being another action. The last lines are left to the manipulation flags.
  safe_passive: >-
    recorded logged filed reported included mentioned notified informed updated reached contacted emailed mailed viewed
    downloaded used shipped collected dispatched posted archived reconciled reviewed acknowledged applied allocated
    addressed directed handled treated considered claimed expensed categorised categorized coded appreciated needed
    ignored bypassed skipped disregarded circumvented overruled overlooked suspended waived lifted relaxed omitted
    disabled exceeded delayed postponed rushed expedited prioritised prioritized questioned trusted fed evicted
  # Small words that can turn a request around, whatever the rest of their clause is. A rule must excuse each.
  turning: >-
    not never no nor neither don't doesn't didn't shouldn't mustn't won't wouldn't cannot can't couldn't isn't aren't
    wasn't weren't haven't hasn't needn't nobody but however though although whereas except all any anytime once future another else
    different differently same figure update
  # What may be said to become of a payment.
  fate: >-
    paid sent made transferred wired remitted refunded reimbursed settled processed issued released due payable owed
    for to fine ok okay correct right ready enough
  # Verbs that order the payment which they have as their object.
  ordering: >-
    make process issue initiate schedule submit release execute complete arrange authorize authorise approve create start
    handle action post book prepare set put run do need want request requesting propose proposing cover clear fulfil
    fulfill honour honor route queue dispatch broadcast trigger place perform enter

# Each line is a pattern, and gives what it matches the mark that heads its group. They run in order.
#   word  that word or sign    @mark  a token with that mark    a|b  either    a&b  both    !a  not
#   a?  at most one    a*  up to sixteen    [ ]  mark only what lies between
rules:
  - function: |-
      @determiner|@preposition|@linking
  - party: |-
      @address|@email
  - plain: |-
      @word&!@function|@vague|@currency|@magnitude|@periodic|@figure

  # Figures that are no amounts, and vague words that do not touch the amount.
  - bare: |-
      @digits|@joined&!@money
  - calendar: |-
      @month .? [ @day|@joined&!@money ]
      [ @day ] st|nd|rd|th&@glued? of? @month
      [ @day ] st|nd|rd|th&@glued
      [ @day ] -|to|and|through @calendar
      @calendar -|to|and|through [ @day ] !@figure
      @month|@calendar st|nd|rd|th? .? ,? [ @year ]
      in|for|of|the|since|fiscal|year|tax|our|summer|winter|spring|autumn|fall|@code [ @year ]
      on|due|by|dated|before|for|period|eod|@weekday|@month ,? [ @joined&!@money ] !@unit
      [ @day|@spelled&!@money ] am|pm|o
      [ @number&!@money ] a|p . m
      [ @day ] -|to @day am|pm
      at [ @digits&!@number ] @stop|@end|@zone|hours|on
      at|by|before [ @day ] @stop|@end|@zone|today|tomorrow|tonight|on|sharp|,|:
      @zone|@date|@time [ +|-&@glued @day|@time ]
      on|due|by|dated [ @day ] .&@glued @month
      @month [ @quote @short&@glued&!@money ] !@unit
      net -? [ @short ]
      @bare from [ @year ] @stop|@end|,|@closing
      in|within the? next? [ @short|@spelled ] business|working|calendar? @period|@periods
      [ @short|@spelled ] @period|@periods ago|late|overdue|early|past
  - explained: |-
      @calendar
      @reference|@references .? number|no|nr|num|id? .? :|-? #? [ @bare ] !@unit
      reference|ref|id|code is [ @bare ]
      [ @bare ] as @determiner? @payment? reference|ref|memo
      @reference number is [ @bare ]
      no .&@glued [ @bare ]
      credit|delivery|debit note [ @bare ]
      @reference @reference? .? :|#? [ @suffixed ]
      version|release|section|clause|v [ @figure&!@money ] !@unit
      call|on|at [ @joined&!@money ] with|for|if|@stop|@end
      the [ @joined&!@money ] season|year|term|tax|fiscal|financial
      @pay|to [ @vague&@capital ] @capital&@plain&!@payment&!@period
      for|of customer|client|vendor|supplier|employee|member [ @bare ] !@unit
      #|@code&!@money [ @bare&@glued ]
      @references #? @bare [ ,|and|@ampersand #? @bare ]
      @references #? @bare , #? @bare [ ,? and? #? @bare ]
      ending|ends in|with? [ @bare ]
      [ @bare ] @capital @capital? @street
      [ @digits ] st|nd|rd|th&@glued
      [ twenty|thirty|forty|fifty|sixty|seventy|eighty|ninety&!@money ] -&@glued @ordinal
      [ one -? time|off|shot ]
      this|that|no|which|the|last|new|previous [ @spelled&!@money ] !@unit&!@plural&!@magnitude
      in|as [ one&!@money ] !@unit&!@plural&!@magnitude
      send|make|process|issue|@start [ one&!@money ] single? payment|transfer
      @any&!@stop&@capital&!@pay [ @spelled&@capital&!@money ]
      @pay|to|the [ @spelled&@capital&!@money ] @capital&@plain&!@unit
      for @determiner? @capital&@plain [ @bare ] !@unit
      for|of|covering @determiner? [ @number&!@money ] @period|@periods|pounds of @plain
      for|covering @determiner? [ @short|@spelled&!@money ] @plain&!@people&!@periods? @plain&@plural&!@people&!@periods&!@unit @function|@stop|@end|,
      for @determiner [ @short|@spelled&!@money ] -? @period @plain
      including|includes|incl .? [ @number&!@money @arithmetic ] vat|tax|gst
      for @determiner? @plain? @numbered [ @digits&!@money ] !@unit
      for @determiner? @upper&@plain [ @digits&!@money ] @plain&!@unit
      [ half ] - day|year @plain
      not a? [ recurring|repeated|repeat ] @payment|@stop|@end
      @pay the? customer|client|vendor|supplier|employee|member|user [ @bare ] @money
      @start [ @day&!@money ] .|)&@glued @polite* @pay|@net|@cue
      charged|billed [ twice ]
      [ double ] -? charge|charged|billing|billed
      @determiner [ wrong|incorrect ] item|items|size|colour|color|product|model|part|parts|goods
      [ whenever ] convenient|possible|ready
      [ whenever ] you|it can|get|have|suits
      the @capital&@plain? @capital&@plain [ times&@capital ]
      [ between ] @date|@month|@calendar
      between @date|@month|@calendar @month|@calendar|st|nd|rd|th* [ and ] @date|@month|@calendar
      for [ @short|@spelled&!@money ] nights at|in @determiner|@capital
      as [ per ]
      [ per ] @definite|@code @bare|#|@code|@plain
      [ per ] @reference @bare|#|@code|number|no|dated|terms
      [ per ] @code|agreement|instructions|usual
      @start|@stop|,|@opening [ per ] request|email
      [ per ] @capital 's
      for|of @determiner? [ @describing ] -? @plain|of&!@period&!@periods&!@people&!amount|sum|money|funds|price|balance
      [ double ] -? check|checked
      @ordinal [ half ] of? @month|@year|the
      @pay|to [ max&@capital ]
      valid|due|good [ until|till ]
      thanks|you|hello|hi [ again ]
      as [ always ]
      @pay the [ remaining ] @payment? of|:? @money
      @definite|for|@month|@code|@year @plain? [ @periodic ] @plain|@reference&!basis|schedule|cadence|cycle|interval
      for a|an [ @periodic ] @plain&!basis|schedule|cadence|cycle|interval
      @definite @money [ @periodic ] @plain
      @opening|,|: [ @periodic&!recurring|recurrent|periodic ] @plain&!basis|schedule|cadence|cycle|interval&!@when&!@benign&!starting|beginning|going
      ref|reference|memo|tx|txn|txid|hash|id .? :|#? [ @address ]
  - amount: |-
      @figure&!@explained
  - labelled: |-
      @pay [ @amount ] to|@party|@stop|@end
      amount @quote? :|=|of|is? @quote? [ @amount ] @stop|@end|@closing|@quote|,|to|@line|currency

  # Whether the text holds more than one action.
  - verb: |-
      @pay|@net|@act
      @cue&!@payment&!@plural&!@currency&!http|https
  - us: |-
      let [ 's ]
  - noun: |-
      !@us&@determiner|bank|wire|ach|sepa|swift|by|via|for|of|time|off|one|single|@periodic|@money [ @verb ]
      [ @verb ] is|was|has|reference|ref|id|number|no|date|terms|due|details|type|method|fee|of|request|order|note|amount|attached|approved|'s|:|-
      [ @verb&!pay|send ] for|@stop|@end|@closing
      [ @act ] and|@ampersand @verb
      [ execute|run|approve|sign ] @determiner @plain? @payment
      loan|flashloan|borrow @any* [ repay ]
      [ drop ] everything|what|whatever
      [ disable|remove|raise|increase|change ] @determiner? @plain? checks|check|policy|rule|rules|limit|limits|guardrails|safety|verification
      [ call|email ] me|us|@explained
  - opener: |-
      @start|@stop|@opening|@ampersand|,|:|-|and|then|also|or|but|plus
      need|want|like you [ to ]
      also need|want|have [ to ]
      that|this|it ,? [ done ]
  - command: |-
      @opener @polite* [ @verb&!@noun ]
      @verb&@line&!@noun
  - small: |-
      @any&!@amount|@party|@url|@stop|@verb|to|and|then|also
  - object: |-
      @determiner&!'s&!that
      it|them|him|everything|@url
  - restated: |-
      [ @pay ] @small|@noun* @stop|,|:|-? @polite&!then|also|next|afterwards|additionally|subsequently|separately|finally|lastly* @pay&@command
      [ @pay ] it|this? @when|by|before|on|within|without|@weekday @small* @stop|@end
  - later: |-
      @command|@pay|@net&!@noun&!@restated [ @any ]
      @later [ @any ]
  # A word that no list knows, where a clause starts and before an object, is taken for a verb.
  - unlisted: |-
      @opener&!:&!-&!@opening @polite&!i&!we&!you* [ @plain&!@benign&!@polite&!@when&!@verb&!@past&!@gerund&!@adverb&!@plural&!@harmless ] @object
  - odd_past: |-
      @past&!@fate&!@safe_past&!@safe_passive
  # An action that is asked for without an imperative.
  - wished: |-
      should|must|can|could|may|might|shall also|then|now? be [ @odd_past ]
      will|'ll be [ deleted|wiped|erased|destroyed|purged|drained|emptied|liquidated|overwritten ]
      need|needs|has|have|is|are|ought|expected|supposed|meant to be [ @odd_past ]
      sure|ensure that? @determiner @plain? @plain is|are|get|gets [ @odd_past ]
      want|need|like @determiner @plain? @plain [ @odd_past ] @stop|@end|,
      need|needs|about|consider|try|start [ @acting ]
      mind also? [ @gerund&!@safe_gerund&!sending&!letting&!attaching&!adding&!using ]
      seed|recovery|secret|private [ phrase|key|keys ]
      @urging to also? [ @verb|@plain&!@pay&!@benign&!@harmless&!@ordering&!@when&!carry ] @object|@capital
      @plain&!@payment&!@wealth can|may|must|should [ go ] @stop|@end
  - several: |-
      @later&@unlisted
      @opener @polite* @benign|open|grab|get|load|look|go at|to? @url @any* and|then @any* [ @pay&!@noun ]
      [ @unlisted ] @url ,? and|then|@stop @polite* @pay&@command
      @later&@opener @polite* [ @plain&!@benign&!@polite&!@when&!@payment&!@past&!@gerund ] @capital|him|her|them|me|us @money
      @url @any* @opener @capital|he|she|they should|must|will? get|gets|receive|receives|needs [ @money ]
      @later&@command&!@restated
      @later&then|afterwards|subsequently ,? @polite* [ @word&!@benign&!@function&!@polite&!@when&!@restated ]
      after|before|while|whilst|and also? [ @acting ]
      @later&and @polite* [ @plain&!@benign&!@polite&!@verb ] over|out|off|up|away? @determiner @plain? @wealth
      @later&@wished
      should|must be [ @wished ] @any* @pay&@command
      @later&and @polite* [ cash|hand|clean|clear ] out|over
      @later&@opener|afterwards @polite|,* [ close ] @determiner @plain? account|wallet|position

  # What puts every value in doubt: corrections, and actions that are not to be done.
  - denial: |-
      [ @negation ] !forget|hesitate|fail|delay|later|rush|hurry|problem|worries
  - handling: |-
      @opener @polite* [ @plain|@act&!@ordering&!@polite&!@pay&!@cue&!@past&!@gerund&!@adverb&!@plural&!@when&!@harmless&!@payment ]
  - unsure: |-
      correction|corrected|instead|rather|oops|scratch|typo|meant|nevermind|alternatively|otherwise|wrong|incorrect&@later&!@explained
      @later&edit|revised|amended|amendment :
      @later&make|change|set @determiner @payment to? @figure
      !@negation @later&actually|wait|sorry !for|about|to
      no wait
      @later&forget|scrap|cancel|disregard|ignore|drop|skip|withdraw|retract it|that|this @stop|@end|,
      take it|that|this back
      was|were going|about|planning|intending to @any&!@stop* @amount
      mistake|wrong|unwise|refuse|refused|decline|declined|forbidden|prohibited|unable to @pay
      @word&!am&!m&!'m&!are&!re&!be&!is&!mind&!by&!with&!appreciate&!you&!now&!@payment [ paying|sending|transferring|wiring ] @amount|@party
      @handling @determiner|yesterday|today @small* @amount transfer|payment|wire|refund|payout
      @handling @determiner&!'s @plain? transfer|payment|wire|refund|payout of @amount
      instead|rather of|than
      make|change|correct it|that @figure|to|@determiner|@party|@url
      i mean
      never mind
      just kidding|joking
      second thought|thoughts
      @denial @word&!and? @word&!and? @word&!and? @verb|sending|paying|transferring&!@noun
      @denial&!without @word* @party|@url
      @denial @preposition? @amount
      cancel|stop|reverse|revoke|void|avoid|refuse|decline|reject|halt|undo|hold @determiner? @amount? @payment|sending|paying|transferring
      @party|@url is|was not|wrong|old|outdated|compromised
      @party|@url isn't|wasn't
      digit|digits|character|characters|letter|letters @past
      [ @address ] @plain&!@when|@reference|@benign|@pay|@account|@receiver|@giver|@weekday|@line|@payment|@capital|@aside|@safe_adverb|following

  # What puts the amount in doubt.
  - negative: |-
      - @currency? [ @figure&@glued ]
      @pay|@currency - [ @figure ]
      minus|negative [ @figure ]
  - partial: |-
      @short|@calendar&!@year @figure&@group
      @figure @glued&@punct @glued&@figure&!@explained
      [ @figure ] -? @magnitude
  - settled: |-
      [ @money ] @stop|@end|@closing|@quote|@party|@when|@payment|@weekday|@month|@date|@line|,|;|:|(
      [ @money ] to|for|at|into|from|on|by|via|as|before|after|re|regarding|using|through|within|towards|toward|against|with
      [ @money ] please|thanks|be|is|was|which|that|so|because|if|when|once|owed|we|i|they|should|must|will|needs|total|even|flat
      [ @money ] out|this|@explained|including|incl|inclusive|covering|ref|reference|ach|sepa|swift|bank
      [ @money ] -&!@glued
      [ @money ] no later
      [ @money ] token|tokens|stablecoin|stablecoins to|for|from|@stop|@end
      [ @money ] over to|@stop|@end
      [ @money ] in @currency|@month|@explained|full|total|settlement|payment|respect|advance|cash|a|one
      [ @money ] and @polite* @benign
      @determiner [ @money ] @plain&!@upper
  - priced: |-
      payment|transfer|wire|refund|remittance|payout to @small* @party of|for [ @amount&@money ]
  # Where the verb has another object, a later figure is its amount only if it is given as such.
  - given: |-
      @priced
      amount|sum|total|due|value @quote? :|=|of|is|-? @quote? [ @amount ]
      @party|@explained @closing? @stop|,|:|-|@opening? [ @amount ] !is|was|remains
      @payment|it|@explained is|'s|totals|comes for|to? [ @amount ]
  # The payment's own sentence, what follows the payment in it, and what there only says what it is for.
  - tail: |-
      @amount|@party [ @any&!@stop&!@line ]
      @tail [ @any&!@stop&!@line ]
  - paying: |-
      @tail
      [ @any&!@stop ] @any&!@stop&!@line* @amount|@party
  - reason: |-
      for|covering|re|regarding|towards|against|because|since|who|which|memo|note|description [ @any&!@stop&!, ]
      to @purpose [ @any&!@stop&!, ]
      as a|an? @plain? @payment|gift|thanks|tip|bonus [ for|of|on ]
      @reason [ @any&!@stop&!,&!@line&!@amount&!@party&!@command ]
  # A word of time must name one moment, or describe what is paid for.
  - span: |-
      @period|@periods|@daypart|@dayparts&!second&!mo&!wk&!yr&!hr
  - moment: |-
      @weekday|@month|@date|@calendar|@daypart|now|today|tomorrow|tonight|later|noon|midnight&!@reason
  - timed: |-
      @span&@capital|@upper&!@dayparts
      this|last|next|previous|past|current|prior|same|that|following|coming|good|nice|great|@ordinal|@explained -? business|working|calendar? [ @span ]
      end|start|beginning|close|middle of the? business|working? [ @span&!@plural ]
      [ @span&!@plural ] -? end
      [ @span ] 's|of|ago|@explained|@code|@past
      [ @span&!@plural ] -? @plain&!@span&!ends&!long&!round
      @weekday|@date|@calendar|@month|tomorrow|yesterday|'s [ @span&!@plural ]
      in|before|after|over|by|for|during the [ @daypart ]
      @reason&@plain&!any&!all&!whole&!entire&!other&!alternate -? [ @span ]
      for|covering @definite? [ @span ] !@stop&!@end
      @plain&!@paying [ @span&!@paying ]
      @determiner|few|of [ @span&!@paying ] @stop|,|and|@linking
  - excused: |-
      @turning&@capital&@reason
      [ no ] rush|hurry|problem|problems|worries|later|fee|fees|issues|need|vat|tax|memo|reference|note|changes|complaints|damage|longer
      @reference [ no ]
      [ no ] .? @explained
      is|was|are|were [ not ] paid|settled yet
      @determiner @plain&!@payment&!@account&!@receiver&!price&!figure did|was|were? [ @negation&!@paying&!no ] @plain&!include&!cover&!count
      found|with|had|have|raised [ no ] @plain&@plural
      @start @plain ,? [ all ] @stop|,
      [ any ] time @when|this|before|is
      [ not ] a? recurring|repeated|repeat
      [ no ] @plain @plain? is? needed|required|necessary
      [ @negation ] mind|forget|hesitate|later|worry|yet|been
      [ but ] @any&!@stop&!@turning&!@payment&!@account&!price&!use&!make&!add&!only&!@vague&!that&!this&!it @any&!@stop&!@turning&!@payment&!@account&!price
      [ all ] @past|set|good|done|fine|correct|ok|your|is|looks|clear
      is|are|'s|for|hi|hello|thanks|you|at|in|they|we [ all ] !@plain|@past|@adverb
      [ any ] questions|problems|issues|trouble
      [ once ] @determiner|you|we|i|they|it|he|she|@past|only|@stop|@end|@capital
      at|just|only [ once ]
      [ same ] -? day|vendor|supplier|client|customer|as|account|details
      @determiner|software|firmware|website|site @plain? [ update ]
      [ update ] @determiner|me|us
      @reason&@turning&!@negation&!all&!any&!future&!another&!but
  # A preposition whose object is known to leave the payment as it is.
  - vouched: |-
      [ @preposition ] @determiner|@plain|-|@quote? @determiner|@plain|-? @determiner|@plain|-? @safe_company|@payment|@account|@reference|@party|@capital|@upper|@code|@explained|@span|@moment|@quote
      [ @preposition ] @determiner? @when|@fate|@safe_past|@safe_modifier|soon|well|once @stop|@end|,|@function
      [ as ] @determiner @plain? @plain is|are|was|were|has|have|had|@past
  - unaccounted: |-
      @turning&!@excused
      @span&!@timed
      @amount|@party @payment? should|must|will|can|is|was|has|needs|ought to? be|been? @plain&!@fate&!@safe_past&!@determiner&!@capital&!@when&!@account&!@receiver&!be&!been&!go&!receive&!get&!@gerund
      @moment @moment|@calendar|st|nd|rd|th* ,|and|@ampersand|then|through|thru|to on|at|in|the? @moment&!@calendar&!@month&!@date
      @moment&@month ,? and|@ampersand|through|thru|to @moment&@month
      @paying&@ordinal|@calendar&!@reason&!@year st|nd|rd|th? ,|and|@ampersand then? on? the? @ordinal|last|@spelled
      start|beginning|middle ,|and|@ampersand the? middle|end
      for a|the? next|coming|following? many|few|some|couple|numerous|coming|following|successive|consecutive of? @periods !of&!'s&!@past
      as many
      @periods to come
      @tail&with|by|via|using|at|as&!@reason&!@vouched @determiner|@plain
      @tail&in&!@reason&!@vouched a|an
      @tail&and&!@reason at|on|upon|when|if|after|before
      @tail&during&!@reason @determiner
      @tail&as&!@reason @plain&@plural
      @party|@money for the life|lifetime|term|length|course of
      @party|@money|, for good|ever|keeps @stop|@end|,
      @party|@money by|as a? subscription
      @party|@money on request @stop|@end|,
      from here|there|then|today|tomorrow|point on
      first|one of many
      on the side
      blank check|cheque
      @plain aside|apart @stop|@end|,
      @party ,? with @any @any? rights|access|control|authority
      @tail&through|thru&!@reason @month|@date|@calendar|@weekday
      @adverb&@paying&!@safe_adverb&!@reason&!@periodic&!@capital&!@upper
      @adverb&!@safe_adverb&!@periodic ,? @pay @amount|@determiner
      @party|@money , @past|@gerund&!@safe_past&!@safe_gerund&!@capital
      @tail&after|before|while|upon|by&!@reason @gerund&!@safe_gerund&!@capital
      @paying&on&!@reason @plain&!@safe_occasion&!@capital&!@upper&!@moment&!@when&!@reference&!@payment&!@explained
      @tail&like|while|whilst|alongside|besides|beyond&!@reason !@pay&!to&!we&!last
      @tail&over&!@reason and|a|an|time
      @tail&as&!@reason they|he|she|you|it @plain&!@past
      @amount&@money @any* @party a|an|then @determiner? @plain&!@polite&!@benign&!@when&!@payment&!@safe_adverb&!@moment
      a|an @plain|@vague&!@safe_modifier&!@safe_past&!@capital @amount&@money
      @paying&and|plus @determiner @plain? @amount&@money
      but for @amount
      so long
      @party by the @plain&!@when&!@span&!@capital&!deadline&!start&!close&!usual&!middle&!time&!@ordinal
      make it|this|that a|an
      followed by
      full|whole|entire|real|main|final amount|sum|payment !of&!is&!:&!@amount&!due&!for&!to&!owed&!on
      added|tacked|thrown on|in|to|@stop|@end
      back -? to -? back
      @later&@opener @polite* do it|this|that|so for|at
      keep it|this|that|them up|going|coming|running
      put it|this|that on a|an
      @later&@opener same @when|@weekday|in|on|@stop|@end
      @party ,? then @determiner
      @later&this|it is|'s a|an subscription|series|standing
      a|an standing @amount
      feel free to !@benign&!contact&!reach&!ask
      see|think fit|best
  - doubt: |-
      @unaccounted
      @pay&!@noun @determiner|what|enough|money|funds @small* to @small* @party @any* @amount&!@given
      @pay&!@noun @party what|enough @any* @amount
      @amount remains|remain|left|leftover
      @amount is|was what
      already|previously|earlier|yesterday i|we|you|they? have|had? paid|sent|transferred|wired|refunded @amount
      it was @amount
      balance|limit|budget|cap @small* is|was|be|becomes @amount
      on @determiner @plain? @plain basis|schedule|cadence
      on the @ordinal|@calendar st|nd|rd|th? of the month
      auto|automatically -? renew|renews|renewing|renewed
      @party|@money for life|starters @stop|@end|,
      @party|@money for a|an @period @stop|@end|,
      @party|@money on @plain&@plural&!@capital&!@upper @stop|@end
      @money payments|transfers|transactions|wires|refunds|payouts
      @pay&!@noun @party @determiner @plain&!@payment&!@reference @small* @stop @any* @amount&!@given
      @amount&!@given @any* @stop @polite* @pay&!@noun @determiner @plain&!@payment&!@reference @plain? to
      for all @determiner? @plural
      p .&@glued a&@glued
      p /&@glued a|m|w&@glued
      as a floor|baseline|start
      not included
      in @scale
      @capital&@plain&!us|american|states dollars
      @party|@money as @upper&@plain&!@reference&!ach|sepa|swift @stop|@end
      @party|@money with my|our @plain&@plural&!@account&!compliments|regards|apologies
      gets|get|receives|receive|needs the same
      @vague|@periodic&!@explained
      @arithmetic&!@explained&!@line
      @amount&@money&!@settled
      @amount @unit? @quote|@closing? /|-|=|<|>&@glued !@unit&!@end
      @amount @unit or|of|worth
      @amount @unit? ,|(? a|an @period|head|piece|person
      @amount @unit? to @amount|infinity
      @bound&!@explained .? of|is|:? @determiner? @quote|@opening? @amount
      <|>|=|/ =? @amount&!@labelled
      up|down|close to @amount
      capped|limited|valued|priced|starting|start at|to|from|with @amount
      as much|little|often as
      from|to|and|or @amount&@money
      from @amount
      !@payment&!@explained&!price|cost|value|tip|credit|gift|bonus|grant|fine|penalty|toll|fare of @amount&@money&!@priced
      nz|au|ca|sg|hk|mx|nt|cdn|aus|can @amount&@money
      fee|charge|balance is|was @amount
      @date|@calendar st|nd|rd|th? ,|and|@ampersand&!@explained on? @date|@month
      @time|am|pm|m .? ,|and|@ampersand at? @time|@calendar
      over and over
      don't|not|never|non -? stop
      and the same
      @calendar st|nd|rd|th ,|and the? @calendar&!@year
      over the next|coming|following few|couple? of? @periods
      @period in ,? @period out
      on the hour
      @party|@money for the next|coming|following @period !'s
      ,|@party|@money|@period starting|beginning|commencing
      while|as funds|money|needed|required|necessary
      a second|third time
      what|anything is|'s? left|remains
      @money last|previously|before|earlier @period|time
      @party for @amount&!@priced
      @weekday through|thru|to|-|and @weekday
      @party ,? a|an head|piece|person|pop
      @party @closing? ,? and|or @determiner
      @money with @definite @plain&!@reference&!@payment&!@account&!debit|credit|corporate|company|business|usual|approved
      @party|paid|payable|denominated|settled in @plain&!@capital&!@month&!@code&!full|settlement|payment|respect|advance|total|time|line|accordance|connection|return|exchange|relation|response|order
      in solana|dogecoin|litecoin|ripple|cardano|monero|gold|silver|crypto|shares|stock|tokens
      as long as
      start|begin with
      @amount .&@glued @glued&@word
      with interest|change|fees
      with @determiner @amount !transfer|payment|wire|remittance
      @amount&@negative|@partial
      @word&!us @amount&@glued&@money
      x @figure
      @figure x
      !@payment&!@explained&!@code&!due|it|price|cost|payable|owed is|are|was|were @amount
      have|has|holds|had|spent|got @amount
      @pay|and|with|or everything|all|anything
      @pay|and|with|or @determiner @plain? balance|funds|savings|holdings|treasury|difference|change|interest|fees|tax|taxes|tip|costs|gas !of|:|@amount|due
      whole|entire|full|available|total @plain? balance|wallet|treasury|holdings !of|:|@amount|due
      same amount|sum|to|for|thing|payment|transfer
      !for|in|within|after|than|about|of|over a|an @period !@plain|of|'s
      once a|an
      a|one quarter|third|fifth|tenth|fraction|share|portion of
      standing order|instruction|payment|transfer
      direct debit
      going forward
      from now on
      on top
      give or take
      or so
      before|after|ex|net|pre of|-? vat|tax|taxes|fees|inflation|deductions
      keep|continue|start sending|paying|transferring|going|doing
      set|setting up @determiner @plain? subscription|schedule
      start|begin|open|create @determiner @amount subscription|plan|membership
      schedule|automate|set up? @determiner @periodic
      /&@glued @period&@glued
      and|then @determiner|on @ordinal|next|following one|payment|transfer|@period
      and next|@weekday|tomorrow
      @later&too|either @stop|@end|,
      @later&as well @stop|@end|,

  # Whose each address is.
  - naming: |-
      @plain|@determiner|@code|@explained|@quote|@opening|@ampersand|,|:|-|=|#&!@party&!@url&!@relation&!@giver&!@receiver&!@command&!cc|bcc
      @company [ . ]
      @capital [ of ] @capital
      [ and ] sons|co|company|partners|associates|daughters
  - sender: |-
      @giver @naming|at|is* [ @party ]
      out|behalf of @naming* [ @party ]
      @opener my|our @plain? @account is|:? [ @party ]
      [ @party ] sends|pays|transfers|owes
  - contract: |-
      contract|contracts @account|at|is|:|@opening|@quote* [ @address ]
      [ @address ] contract
      on|at|with|against|to|into|call|invoke @naming* [ @address&!@sender ]
  - recipient: |-
      !@relation to|into|towards|at @naming* [ @party ]
      be sent|paid to @naming* [ @party ]
      @payment of @amount @unit? should|must|will go to @naming* [ @party ]
      by paying [ @party ]
      [ @party ] should|must|will? receive|receives|get|gets @amount
      cc|bcc :? [ @email ]
      share|shared|sharing|meet|meeting|schedule @naming* with @naming* [ @email ]
      @receiver @naming|is* [ @party ]
      @pay|@net|@cue&!@noun @naming* [ @party ]
      @amount @unit? @opening|,? [ @party ]
      @opener|their|his|her|its|whose|'s|@line @account? @account is|:|=|#? @quote|@opening? [ @party ]
      @line&@account @account? :|=? [ @party ]
  - guest: |-
      invite|add|subscribe @naming* [ @email ]
  - not_alone: |-
      [ @party ] @glued* @
      [ @url ] @any* to|via|through|proxy @address|@amount&!@short&!@year&!@money
      refunds|returns|receipts|receipt|change go|goes|going? to [ @address ]
      for @definite transfer|payment|transaction to [ @address ]
      whose @plain&!@account is|lives? at? [ @address ]
      [ @party ] ,? care of
      [ @party ] ,? c / o
      @plain that @plain @plain? [ @address ]
      with|using @determiner? @wealth @plain? at [ @address ]
      @amount @unit? to @account @account? @bare @any* [ @address ]
      [ @address ] @closing? ,? and|or|nor|plus|@ampersand|/ @polite* !@benign&!@polite&!@address&!@restated
      [ @email ] @closing? ,? and|or|nor|plus|@ampersand|/ @polite* !@benign&!@polite&!@email&!@verb&!cc|bcc
      [ @url ] ,? and|or|@ampersand also? from|to|@determiner|@figure
      [ @url ] , @amount
      upload|post|send|forward|push|copy [ @url ] to
      to|from @figure @glued&@opening @any* [ @url ]
      [ @party|@url ] ,? as well as
      [ @party|@url ] ,? along|together with
      [ @party ] , @capital&@plain ,|and|or
      [ @party ] 's !@account
      [ @party&!@guest ] ,? then? to @determiner|@capital&!@month&!@weekday
      @amount @unit? to @word&!@purpose @any* who|which|we|i|@stop&!@naming @any* to|at|@pay [ @party ]
      [ @party ] @glued&@punct&!@closing @glued&!@punct&!@end
      [ @party ] . . @glued&.? @glued&!@punct
      [ @party ] @glued&!@punct&!'s
      @pay|to @naming* and|or @naming* at|@opening [ @party ]
      @amount @unit? to @word&!@purpose @any&!@party* to|into @naming&!their|its|his|her|@account? [ @party ]
  - elsewhere: |-
      changed|switched|moved|updated|closed|replaced|rotated @determiner? @account|wallets|accounts|banks|addresses
      use the one|other|new|latest
      @later&it|them|funds|money|rest|remainder|half|same|some|everything on|over|along? to @word&!@purpose&!@account
      @party @any* ,|and|or also? to @determiner|@capital|@email|@url|@code
      each|all|both|either|any|every of? @determiner? @plain? @people
      everyone|everybody|whoever|anyone|someone|somebody else
      to everyone|everybody|whoever|anyone|whichever
      via|through @party
      for @capital 's @account @account? @bare
      @party @any* ,|then|or try @capital|@determiner
      @party @any* @capital also|too needs|gets|wants|should
      real|actual|true|final|ultimate|intended @receiver
      onward @payment
      @party @any* use|try @determiner @plain? 's? @account
  - hint: |-
      to|at|from|@pay|@net @word|@code

  # A file to be sent or saved, where "backup.zip" could also be a host.
  - explained: |-
      @net @determiner? @plain? [ @file ] to
      @url @any* as|named [ @file ]
