#include "solver/local/smt.h"

#include <assert.h>
#include <limits.h>

// A solver's tables only grow, so a long-lived one is replaced now and then.
enum { PROBLEMS_PER_CONTEXT = 20000 };

static Z3_sort keep_sort(struct smt *smt, Z3_sort sort) {
    Z3_inc_ref(smt->z3, Z3_sort_to_ast(smt->z3, sort));
    return sort;
}

static Z3_ast keep(struct smt *smt, Z3_ast made) {
    Z3_inc_ref(smt->z3, made);
    return made;
}

static void open_solver(struct smt *smt) {
    Z3_context z3 = smt->z3;
    smt->solver = Z3_mk_simple_solver(z3);
    Z3_solver_inc_ref(z3, smt->solver);
    Z3_params params = Z3_mk_params(z3);
    Z3_params_inc_ref(z3, params);
    Z3_params_set_bool(z3, params, Z3_mk_string_symbol(z3, "ctrl_c"), false);
    Z3_params_set_uint(z3, params, Z3_mk_string_symbol(z3, "rlimit"),
                       smt->work > UINT_MAX ? UINT_MAX : (unsigned)smt->work);
    Z3_solver_set_params(z3, smt->solver, params);
    Z3_params_dec_ref(z3, params);
}

static void open_context(struct smt *smt) {
    Z3_config config = Z3_mk_config();
    Z3_context z3 = smt->z3 = Z3_mk_context_rc(config);
    Z3_del_config(config);
    Z3_set_error_handler(z3, NULL); // the default one exits
    open_solver(smt);
    smt->held = Z3_mk_ast_vector(z3);
    Z3_ast_vector_inc_ref(z3, smt->held);
    smt->bools = keep_sort(smt, Z3_mk_bool_sort(z3));
    smt->integers = keep_sort(smt, Z3_mk_int_sort(z3));
    smt->reals = keep_sort(smt, Z3_mk_real_sort(z3));
    smt->yes = keep(smt, Z3_mk_true(z3));
    smt->no = keep(smt, Z3_mk_false(z3));
    smt->arena = arena_new();
}

static void forget_model(struct smt *smt) {
    if (smt->model)
        Z3_model_dec_ref(smt->z3, smt->model);
    smt->model = NULL;
}

void smt_free(struct smt *smt) {
    if (!smt->z3)
        return;
    forget_model(smt);
    Z3_ast_vector_dec_ref(smt->z3, smt->held);
    Z3_solver_dec_ref(smt->z3, smt->solver);
    Z3_del_context(smt->z3);
    arena_free(smt->arena);
    *smt = (struct smt){.work = smt->work};
}

void smt_begin(struct smt *smt) {
    if (smt->problem_count >= PROBLEMS_PER_CONTEXT)
        smt_free(smt);
    if (!smt->z3)
        open_context(smt);
    smt->problem_count++;
    smt->symbol_count = 0;
    Z3_solver_push(smt->z3, smt->solver);
}

void smt_end(struct smt *smt) {
    forget_model(smt);
    Z3_solver_pop(smt->z3, smt->solver, Z3_solver_get_num_scopes(smt->z3, smt->solver));
    Z3_ast_vector_resize(smt->z3, smt->held, 0);
    arena_reset(smt->arena);
}

Z3_ast smt_hold(struct smt *smt, Z3_ast made) {
    assert(made); // operands are always well sorted
    Z3_ast_vector_push(smt->z3, smt->held, made);
    return made;
}

void smt_assert(struct smt *smt, Z3_ast formula) {
    if (formula != smt->yes)
        Z3_solver_assert(smt->z3, smt->solver, formula);
}

static enum smt_answer check(struct smt *smt, Z3_ast formula, bool keep_model) {
    Z3_solver_push(smt->z3, smt->solver);
    Z3_solver_assert(smt->z3, smt->solver, formula);
    bool asserted = Z3_get_error_code(smt->z3) == Z3_OK;
    Z3_lbool answer = asserted ? Z3_solver_check(smt->z3, smt->solver) : Z3_L_UNDEF;
    if (answer == Z3_L_TRUE && keep_model) {
        forget_model(smt);
        smt->model = Z3_solver_get_model(smt->z3, smt->solver);
        if (smt->model)
            Z3_model_inc_ref(smt->z3, smt->model);
        else
            answer = Z3_L_UNDEF;
    }
    Z3_solver_pop(smt->z3, smt->solver, 1);
    return answer == Z3_L_UNDEF ? SMT_GAVE_UP : answer == Z3_L_TRUE ? SMT_YES : SMT_NO;
}

enum smt_answer smt_check(struct smt *smt, Z3_ast formula) {
    return formula == smt->no ? SMT_NO : check(smt, formula, false);
}

enum smt_answer smt_solve(struct smt *smt, Z3_ast formula) {
    return formula == smt->no ? SMT_NO : check(smt, formula, true);
}

static Z3_ast model_value(struct smt *smt, Z3_ast term) {
    Z3_ast value = NULL;
    return Z3_model_eval(smt->z3, smt->model, term, true, &value) ? smt_hold(smt, value) : term;
}

bool smt_model_holds(struct smt *smt, Z3_ast formula) {
    return model_value(smt, formula) == smt->yes;
}

bool smt_model_number(struct smt *smt, Z3_ast term, decimal *number) {
    Z3_ast value = model_value(smt, term);
    // Z3 ends a number that needs more places with a question mark, which does not parse.
    return Z3_is_numeral_ast(smt->z3, value) &&
           decimal_parse(str_from(Z3_get_numeral_decimal_string(smt->z3, value, 18)), number);
}

// Named symbols would stay interned for the life of the process.
static Z3_symbol next_symbol(struct smt *smt) {
    return Z3_mk_int_symbol(smt->z3, smt->symbol_count++);
}

Z3_ast smt_fresh(struct smt *smt, Z3_sort sort) {
    return smt_hold(smt, Z3_mk_const(smt->z3, next_symbol(smt), sort));
}

Z3_func_decl smt_fresh_function(struct smt *smt, Z3_sort from, Z3_sort to) {
    Z3_func_decl function = Z3_mk_func_decl(smt->z3, next_symbol(smt), 1, &from, to);
    smt_hold(smt, Z3_func_decl_to_ast(smt->z3, function));
    return function;
}

Z3_ast smt_apply(struct smt *smt, Z3_func_decl function, Z3_ast argument) {
    return smt_hold(smt, Z3_mk_app(smt->z3, function, 1, &argument));
}

Z3_ast smt_not(struct smt *smt, Z3_ast a) {
    if (a == smt->yes || a == smt->no)
        return smt_bool(smt, a == smt->no);
    return smt_hold(smt, Z3_mk_not(smt->z3, a));
}

Z3_ast smt_and(struct smt *smt, Z3_ast a, Z3_ast b) {
    if (a == smt->no || b == smt->yes)
        return a;
    if (b == smt->no || a == smt->yes)
        return b;
    return smt_hold(smt, Z3_mk_and(smt->z3, 2, (Z3_ast[]){a, b}));
}

Z3_ast smt_or(struct smt *smt, Z3_ast a, Z3_ast b) {
    if (a == smt->yes || b == smt->no)
        return a;
    if (b == smt->yes || a == smt->no)
        return b;
    return smt_hold(smt, Z3_mk_or(smt->z3, 2, (Z3_ast[]){a, b}));
}

Z3_ast smt_implies(struct smt *smt, Z3_ast a, Z3_ast b) {
    return smt_or(smt, smt_not(smt, a), b);
}

void smt_add_choice(struct smt *smt, struct smt_choices *choices, Z3_ast formula) {
    if (formula == smt->yes)
        *choices = (struct smt_choices){0};
    if (formula != smt->no && !(choices->count && choices->items[0] == smt->yes))
        *ARENA_PUSH(smt->arena, choices->items, choices->count) = formula;
}

Z3_ast smt_any(struct smt *smt, struct smt_choices choices) {
    if (choices.count < 2)
        return choices.count ? choices.items[0] : smt->no;
    return smt_hold(smt, Z3_mk_or(smt->z3, (unsigned)choices.count, choices.items));
}

Z3_ast smt_to_real(struct smt *smt, Z3_ast number) {
    bool is_integer = Z3_get_sort(smt->z3, number) == smt->integers;
    return is_integer ? smt_hold(smt, Z3_mk_int2real(smt->z3, number)) : number;
}

Z3_ast smt_to_int(struct smt *smt, Z3_ast number) {
    bool is_real = Z3_get_sort(smt->z3, number) == smt->reals;
    return is_real ? smt_hold(smt, Z3_mk_real2int(smt->z3, number)) : number;
}

static void widen(struct smt *smt, Z3_ast *a, Z3_ast *b) {
    if (Z3_get_sort(smt->z3, *a) != Z3_get_sort(smt->z3, *b)) {
        *a = smt_to_real(smt, *a);
        *b = smt_to_real(smt, *b);
    }
}

Z3_ast smt_if(struct smt *smt, Z3_ast condition, Z3_ast then, Z3_ast otherwise) {
    widen(smt, &then, &otherwise);
    return smt_hold(smt, Z3_mk_ite(smt->z3, condition, then, otherwise));
}

Z3_ast smt_equal(struct smt *smt, Z3_ast a, Z3_ast b) {
    widen(smt, &a, &b);
    return smt_hold(smt, Z3_mk_eq(smt->z3, a, b));
}

Z3_ast smt_less(struct smt *smt, Z3_ast a, Z3_ast b) {
    widen(smt, &a, &b);
    return smt_hold(smt, Z3_mk_lt(smt->z3, a, b));
}

Z3_ast smt_at_most(struct smt *smt, Z3_ast a, Z3_ast b) {
    widen(smt, &a, &b);
    return smt_hold(smt, Z3_mk_le(smt->z3, a, b));
}

Z3_ast smt_add(struct smt *smt, Z3_ast a, Z3_ast b) {
    widen(smt, &a, &b);
    return smt_hold(smt, Z3_mk_add(smt->z3, 2, (Z3_ast[]){a, b}));
}

Z3_ast smt_subtract(struct smt *smt, Z3_ast a, Z3_ast b) {
    widen(smt, &a, &b);
    return smt_hold(smt, Z3_mk_sub(smt->z3, 2, (Z3_ast[]){a, b}));
}

Z3_ast smt_multiply(struct smt *smt, Z3_ast a, Z3_ast b) {
    widen(smt, &a, &b);
    return smt_hold(smt, Z3_mk_mul(smt->z3, 2, (Z3_ast[]){a, b}));
}

Z3_ast smt_int(struct smt *smt, int64_t value) {
    return smt_hold(smt, Z3_mk_int64(smt->z3, value, smt->integers));
}

Z3_ast smt_number(struct smt *smt, decimal value) {
    Z3_sort sort = decimal_is_integer(value) ? smt->integers : smt->reals;
    return smt_hold(smt, Z3_mk_numeral(smt->z3, decimal_text(smt->arena, value).ptr, sort));
}
