/* Inverses modulo a polynomial in one variable. */
#ifndef RATSUM_INVERSE_H
#define RATSUM_INVERSE_H

#include "words.h"
#include <flint/fmpz_poly.h>
#include <flint/fmpq_poly.h>

/* Sets r to a, in which no variable but var occurs. */
static void to_dense(fmpq_poly_t r, const fmpq_mpoly_t a, slong var, const fmpq_mpoly_ctx_t ctx) {
    for (slong i = 0; i < a->zpoly->length; i++)
        fmpq_poly_set_coeff_fmpz(r, fmpq_mpoly_get_term_var_exp_si(a, i, var, ctx), a->zpoly->coeffs + i);
    fmpq_poly_scalar_mul_fmpq(r, r, a->content);
}

/* Sets r, which is 0, to 1/a modulo m, and returns whether there is such an inverse. */
static int invert_mod(fmpq_mpoly_t r, const fmpq_mpoly_t a, const fmpq_mpoly_t m, slong var, const fmpq_mpoly_ctx_t ctx) {
    fmpq_poly_struct t[5], *number = t, *modulus = t + 1, *gcd = t + 2, *inverse = t + 3;
    ulong exponents[RS_MAX_VARS] = {0};
    for (int i = 0; i < 5; i++) fmpq_poly_init(t + i);
    to_dense(number, a, var, ctx);
    to_dense(modulus, m, var, ctx);
    fmpq_poly_rem(number, number, modulus);
    fmpq_poly_xgcd(gcd, t + 4, inverse, modulus, number);
    int coprime = fmpq_poly_is_one(gcd);
    for (slong i = inverse->length - 1; coprime && i >= 0; i--) {
        exponents[var] = i;
        if (!fmpz_is_zero(inverse->coeffs + i)) fmpz_mpoly_push_term_fmpz_ui(r->zpoly, inverse->coeffs + i, exponents, ctx->zctx);
    }
    fmpz_one(fmpq_numref(r->content));
    fmpz_set(fmpq_denref(r->content), inverse->den);
    fmpq_mpoly_reduce(r, ctx);
    for (int i = 0; i < 5; i++) fmpq_poly_clear(t + i);
    return coprime;
}

#endif
