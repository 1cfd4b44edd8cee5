// The benchmark's job on OPA as a library: opa-peer POLICY DATA ACTIONS
// The query is prepared once, the data is kept as AST values, and the input is passed already parsed.
package main

import (
	"bufio"
	"context"
	"encoding/json"
	"log"
	"os"
	"strconv"
	"strings"

	"github.com/open-policy-agent/opa/v1/ast"
	"github.com/open-policy-agent/opa/v1/rego"
	"github.com/open-policy-agent/opa/v1/storage/inmem"
)

type action struct {
	ID, Agent, Time, Tool string
	Args                  struct {
		Amount              json.Number
		Recipient, Category string
	}
}

type verdict struct {
	ID      string `json:"action_id"`
	Agent   string `json:"agent"`
	Outcome string `json:"outcome"`
	Reasons []any  `json:"reasons"`
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func main() {
	background := context.Background()
	var data map[string]any
	check(json.Unmarshal(must(os.ReadFile(os.Args[2])), &data))
	query := must(rego.New(
		rego.Query("data.gate.deny"),
		rego.Module("gate.rego", string(must(os.ReadFile(os.Args[1])))),
		rego.Store(inmem.NewFromObjectWithOpts(data, inmem.OptReturnASTValuesOnRead(true))),
	).PrepareForEval(background))

	totals := map[string]int{}
	lines := bufio.NewScanner(must(os.Open(os.Args[3])))
	output := bufio.NewWriterSize(os.Stdout, 1<<17)
	encoder := json.NewEncoder(output)
	tool, amount, total := ast.StringTerm("tool"), ast.StringTerm("amount"), ast.StringTerm("total")
	recipient, category := ast.StringTerm("recipient"), ast.StringTerm("category")
	for lines.Scan() {
		var next action
		check(json.Unmarshal(lines.Bytes(), &next))
		// The workload writes every amount with two decimals.
		cents := must(strconv.Atoi(strings.Replace(string(next.Args.Amount), ".", "", 1)))
		key := next.Time[:10] + next.Agent
		input := ast.NewObject(
			ast.Item(tool, ast.StringTerm(next.Tool)),
			ast.Item(amount, ast.IntNumberTerm(cents)),
			ast.Item(total, ast.IntNumberTerm(totals[key])),
			ast.Item(recipient, ast.StringTerm(next.Args.Recipient)),
			ast.Item(category, ast.StringTerm(next.Args.Category)),
		)
		reasons := must(query.Eval(background, rego.EvalParsedInput(input)))[0].Expressions[0].Value.([]any)
		outcome := "block"
		if len(reasons) == 0 {
			outcome = "allow"
			totals[key] += cents
		}
		check(encoder.Encode(verdict{next.ID, next.Agent, outcome, reasons}))
	}
	check(lines.Err())
	check(output.Flush())
}
