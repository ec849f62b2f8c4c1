/* Changes of one variable, on packed exponents. FLINT offers these only through
   composition, which is about ten times slower. Operands are packed as Go packs them. */
#ifndef RATSUM_VARIABLES_H
#define RATSUM_VARIABLES_H

#include "words.h"
#include <flint/fmpz_vec.h>
#include <flint/fmpz_poly.h>

/* Where the exponent of one variable sits in a packed monomial. */
typedef struct {
    slong word, shift;
} field;

static field field_of(slong var, slong vars) {
    slong index = vars - 1 - var, per_word = fields_per_word(vars);
    return (field){index / per_word, index % per_word * field_bits(vars)};
}

static ulong exponent(const ulong *monomial, field f) {
    return monomial[f.word] >> f.shift & (((ulong)1 << RS_DEGREE_BITS) - 1);
}

/* Makes r ready for n terms, packed as Go packs them. */
static fmpz_mpoly_struct *start_terms(fmpq_mpoly_t r, slong n, const fmpq_mpoly_ctx_t ctx) {
    fmpz_mpoly_fit_length_reset_bits(r->zpoly, n, field_bits(ctx->zctx->minfo->nvars), ctx->zctx);
    return r->zpoly;
}

/* Puts r, whose terms are in any order, into canonical form. */
static void finish_terms(fmpq_mpoly_t r, slong n, const fmpq_t content, const fmpq_mpoly_ctx_t ctx) {
    r->zpoly->length = n;
    fmpz_mpoly_sort_terms(r->zpoly, ctx->zctx);
    fmpz_mpoly_combine_like_terms(r->zpoly, ctx->zctx);
    fmpq_set(r->content, content);
    fmpq_mpoly_reduce(r, ctx);
}

/* Variable i of a becomes variable to[i] of r; it must not occur if that is negative. */
static void rename_vars(fmpq_mpoly_t r, const fmpq_mpoly_t a, slong vars, const int64_t *to, const fmpq_mpoly_ctx_t ctx) {
    slong n = a->zpoly->length, new_vars = ctx->zctx->minfo->nvars;
    slong N = words_per_monomial(vars), M = words_per_monomial(new_vars);
    fmpz_mpoly_struct *z = start_terms(r, n, ctx);
    if (n) memset(z->exps, 0, n * M * sizeof(ulong));
    for (slong v = 0; v < vars; v++) {
        if (to[v] < 0) continue;
        field from = field_of(v, vars), into = field_of(to[v], new_vars);
        for (slong i = 0; i < n; i++) z->exps[i * M + into.word] += exponent(a->zpoly->exps + i * N, from) << into.shift;
    }
    _fmpz_vec_set(z->coeffs, a->zpoly->coeffs, n);
    finish_terms(r, n, a->content, ctx);
}

/* r = a with variables u and v exchanged. */
static void swap_vars(fmpq_mpoly_t r, fmpq_mpoly_t a, slong u, slong v, const fmpq_mpoly_ctx_t ctx) {
    slong vars = ctx->zctx->minfo->nvars;
    int64_t to[RS_MAX_VARS];
    for (slong i = 0; i < vars; i++) to[i] = i;
    to[u] = v, to[v] = u;
    rename_vars(r, a, vars, to, ctx);
}

/* r = a with var multiplied by c ≠ 0. */
static void dilate(fmpq_mpoly_t r, const fmpq_mpoly_t a, slong var, const fmpq_t c, const fmpq_mpoly_ctx_t ctx) {
    slong vars = ctx->zctx->minfo->nvars, N = words_per_monomial(vars), n = a->zpoly->length;
    slong degree = fmpq_mpoly_degree_si(a, var, ctx);
    field f = field_of(var, vars);
    fmpz_mpoly_struct *z = start_terms(r, n, ctx);
    fmpz_t power;
    fmpz_init(power);
    memcpy(z->exps, a->zpoly->exps, n * N * sizeof(ulong));
    for (slong i = 0; i < n; i++) {
        ulong e = exponent(z->exps + i * N, f);
        fmpz_pow_ui(power, fmpq_numref(c), e);
        fmpz_mul(z->coeffs + i, a->zpoly->coeffs + i, power);
        fmpz_pow_ui(power, fmpq_denref(c), degree - e);
        fmpz_mul(z->coeffs + i, z->coeffs + i, power);
    }
    z->length = n;
    fmpz_pow_ui(power, fmpq_denref(c), degree);
    fmpq_div_fmpz(r->content, a->content, power);
    fmpq_mpoly_reduce(r, ctx);
    fmpz_clear(power);
}

/* r = a with the integer c added to var. With var moved to the last place, the terms
   that differ only in it are neighbours, and each such slice is one Taylor shift. */
static void shift(fmpq_mpoly_t r, fmpq_mpoly_t a, slong var, const fmpz_t c, const fmpq_mpoly_ctx_t ctx) {
    slong vars = ctx->zctx->minfo->nvars, last = vars - 1, N = words_per_monomial(vars), n = 0;
    field f = field_of(last, vars);
    fmpq_mpoly_t swapped;
    fmpq_mpoly_init(swapped, ctx);
    if (var != last) {
        swap_vars(swapped, a, var, last, ctx);
        a = swapped;
    }
    const fmpz_mpoly_struct *in = a->zpoly;
    fmpz_mpoly_struct *z = start_terms(r, in->length, ctx);
    for (slong i = 0; i < in->length;) {
        const ulong *top = in->exps + i * N;
        slong degree = exponent(top, f);
        fmpz_mpoly_fit_length(z, n + degree + 1, ctx->zctx);
        fmpz *slice = z->coeffs + n;
        _fmpz_vec_zero(slice, degree + 1);
        for (slong e = degree; e >= 0; e--) {
            ulong *monomial = z->exps + (n + degree - e) * N;
            memcpy(monomial, top, N * sizeof(ulong));
            monomial[0] -= degree - e;
            if (i < in->length && mpoly_monomial_equal(monomial, in->exps + i * N, N)) fmpz_set(slice + e, in->coeffs + i++);
        }
        _fmpz_poly_taylor_shift(slice, c, degree + 1);
        _fmpz_poly_reverse(slice, slice, degree + 1, degree + 1);
        n += degree + 1;
    }
    z->length = n;
    fmpz_mpoly_combine_like_terms(z, ctx->zctx);
    fmpq_set(r->content, a->content);
    if (var != last) {
        swap_vars(swapped, r, var, last, ctx);
        fmpq_mpoly_swap(r, swapped, ctx);
    }
    fmpq_mpoly_clear(swapped, ctx);
}

#endif
