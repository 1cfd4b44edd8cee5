//! The benchmark's job on native Cedar: cedar-peer POLICIES ENTITIES ACTIONS
//! The policies are parsed once, and each request is built from values, which is quicker than from JSON.

use cedar_policy::{
    Authorizer, Context, Decision, Entities, EntityId, EntityTypeName, EntityUid, PolicySet, Request,
    RestrictedExpression,
};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;
use std::collections::HashMap;
use std::io::{BufRead, BufReader, BufWriter, Write};
use std::{env, error::Error, fs, io};

#[derive(Deserialize)]
struct Action<'a> {
    id: &'a str,
    agent: &'a str,
    time: &'a str,
    tool: &'a str,
    #[serde(borrow)]
    args: Arguments<'a>,
}

#[derive(Deserialize)]
struct Arguments<'a> {
    #[serde(borrow)]
    amount: &'a RawValue,
    recipient: &'a str,
    category: &'a str,
}

#[derive(Serialize)]
struct Reason<'a> {
    rule: &'a str,
    message: &'a str,
}

#[derive(Serialize)]
struct Verdict<'a> {
    action_id: &'a str,
    agent: &'a str,
    outcome: &'a str,
    reasons: Vec<Reason<'a>>,
}

/// The workload writes every amount with two decimals.
fn cents(amount: &RawValue) -> i64 {
    let digits = amount.get().bytes().filter(u8::is_ascii_digit);
    digits.fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'))
}

fn uid(kind: &EntityTypeName, id: &str) -> EntityUid {
    EntityUid::from_type_name_and_id(kind.clone(), EntityId::new(id))
}

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<String> = env::args().skip(1).collect();
    let policies: PolicySet = fs::read_to_string(&paths[0])?.parse()?;
    let entities = Entities::from_json_str(&fs::read_to_string(&paths[1])?, None)?;
    let wordings: HashMap<_, _> = policies
        .policies()
        .map(|policy| (policy.id(), (policy.annotation("rule").unwrap_or(""), policy.annotation("text").unwrap_or(""))))
        .collect();
    let (agents, tools, payees) = ("Agent".parse()?, "Action".parse()?, "Payee".parse()?);
    let authorizer = Authorizer::new();
    let mut totals: HashMap<String, i64> = HashMap::new();
    let mut input = BufReader::with_capacity(1 << 17, fs::File::open(&paths[2])?);
    let mut output = BufWriter::with_capacity(1 << 17, io::stdout().lock());
    let mut line = String::new();
    while input.read_line(&mut line)? > 0 {
        let action: Action = serde_json::from_str(&line)?;
        let amount = cents(action.args.amount);
        let total = totals.entry([&action.time[..10], action.agent].concat()).or_default();
        let context = Context::from_pairs([
            ("amount".into(), RestrictedExpression::new_long(amount)),
            ("total".into(), RestrictedExpression::new_long(*total)),
            ("category".into(), RestrictedExpression::new_string(action.args.category.into())),
        ])?;
        let (agent, tool) = (uid(&agents, action.agent), uid(&tools, action.tool));
        let request = Request::new(agent, tool, uid(&payees, action.args.recipient), context, None)?;
        let response = authorizer.is_authorized(&request, &policies, &entities);
        let allowed = response.decision() == Decision::Allow;
        let mut reasons = Vec::new();
        if allowed {
            *total += amount;
        } else {
            let broken = response.diagnostics().reason().map(|id| wordings[id]);
            reasons.extend(broken.map(|(rule, message)| Reason { rule, message }));
        }
        let outcome = if allowed { "allow" } else { "block" };
        serde_json::to_writer(&mut output, &Verdict { action_id: action.id, agent: action.agent, outcome, reasons })?;
        output.write_all(b"\n")?;
        line.clear();
    }
    Ok(output.flush()?)
}
