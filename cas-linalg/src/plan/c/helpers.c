static void cas_from_diagonal(size_t n, const double *d, double *a) {
    memset(a, 0, n * n * sizeof *a);
    for (size_t i = 0; i < n; i++) a[i + i * n] = d[i];
}

static void cas_from_permutation(size_t n, const lapack_int *p, double *a) {
    memset(a, 0, n * n * sizeof *a);
    for (size_t i = 0; i < n; i++) a[i + p[i] * n] = 1;
}

/* b = beta*b + transpose(a), where b is m by n and beta is 0 or 1. Tiles keep both in the cache. */
static void cas_transpose(size_t m, size_t n, const double *a, int beta, double *b) {
    for (size_t left = 0; left < n; left += 32)
        for (size_t top = 0; top < m; top += 32)
            for (size_t j = left; j < n && j < left + 32; j++)
                for (size_t i = top; i < m && i < top + 32; i++)
                    b[i + j * m] = beta ? b[i + j * m] + a[j + i * n] : a[j + i * n];
}

/* Copies the lower triangle to the upper, or the upper to the lower. */
static void cas_mirror(size_t n, int from_lower, double *a) {
    size_t down = from_lower ? 1 : n, across = from_lower ? n : 1;
    for (size_t left = 0; left < n; left += 32)
        for (size_t top = left; top < n; top += 32)
            for (size_t j = left; j < n && j < left + 32; j++)
                for (size_t i = top > j ? top : j + 1; i < n && i < top + 32; i++)
                    a[j * down + i * across] = a[i * down + j * across];
}

static void cas_clear_upper(size_t n, double *a) {
    for (size_t j = 1; j < n; j++) memset(a + j * n, 0, j * sizeof *a);
}

/* Moves the lower factor out of what getrf left in u, and turns its interchanges into a permutation. */
static void cas_split_lu(size_t n, const lapack_int *swaps, lapack_int *p, double *l, double *u) {
    for (size_t j = 0; j < n; j++) {
        p[j] = (lapack_int)j;
        for (size_t i = 0; i <= j; i++) l[i + j * n] = i == j;
        for (size_t i = j + 1; i < n; i++) l[i + j * n] = u[i + j * n], u[i + j * n] = 0;
    }
    for (size_t i = n; i-- > 0;) {
        lapack_int kept = p[i];
        p[i] = p[swaps[i] - 1], p[swaps[i] - 1] = kept;
    }
}

/* The lower triangle of gemm's square result, for the libraries that lack gemmt: two triangles and a block. */
static void cas_gemmt(int ta, int tb, int n, int k, double alpha, const double *a, int lda, const double *b, int ldb,
                      double beta, double *c, int ldc) {
    if (n == 1) {
        double product = alpha * cblas_ddot(k, a, ta ? 1 : lda, b, tb ? ldb : 1);
        *c = beta == 0 ? product : product + beta * *c;
        return;
    }
    int half = n / 2;
    const double *a2 = a + (size_t)half * (ta ? lda : 1), *b2 = b + (size_t)half * (tb ? 1 : ldb);
    cas_gemmt(ta, tb, half, k, alpha, a, lda, b, ldb, beta, c, ldc);
    cblas_dgemm(CblasColMajor, ta ? CblasTrans : CblasNoTrans, tb ? CblasTrans : CblasNoTrans, n - half, half, k, alpha,
                a2, lda, b, ldb, beta, c + half, ldc);
    cas_gemmt(ta, tb, n - half, k, alpha, a2, lda, b2, ldb, beta, c + half + (size_t)half * ldc, ldc);
}
