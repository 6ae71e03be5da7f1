//! The names that a function in generated code cannot have.

use crate::{Error, Result};

const RUST_WORDS: &str = "abstract as async await become box break const continue crate do dyn else enum extern \
    false final fn for gen if impl in let loop macro main match mod move mut override priv pub ref return self Self \
    static struct super trait true try type typeof unsafe unsized use virtual where while yield";

const C_WORDS: &str = "alignas alignof asm auto bool break case char const constexpr continue default do double \
    else enum extern false float for goto if inline int linux long main nullptr register restrict return short signed \
    sizeof static static_assert struct switch thread_local true typedef typeof typeof_unqual union unix unsigned void \
    volatile while NAN INFINITY NULL I MAXFLOAT complex signgam math_errhandling";

/// Of `math.h` and `complex.h`. Each also has forms that end in `f` and `l`, and may have one that starts with `c`.
const MATHEMATICAL: &str = "abs acos acosh arg asin asinh atan atan2 atanh canonicalize cbrt ceil conj copysign cos \
    cosh drem erf erfc exp exp10 exp2 expm1 fabs fadd fdim fdiv finite floor fma fmax fmin fmod fmul fpclassify frexp \
    fsub gamma gamma_r hypot ilogb cimag isfinite isgreater isgreaterequal isinf isless islessequal islessgreater isnan \
    isnormal isunordered j0 j1 jn ldexp lgamma lgamma_r llrint llround log log10 log1p log2 logb lrint lround modf nan \
    nearbyint nextafter nextdown nexttoward nextup pow pow10 cproj creal remainder remquo rint round roundeven scalb \
    scalbln scalbn signbit significand sin sincos sinh sqrt tan tanh tgamma trunc y0 y1 yn";

/// The rest of the library that compilers know without a header, or that a plan's headers declare.
const LIBRARY: &str = "abort aligned_alloc alloca atexit atof atoi atol atoll bcmp bcopy bsearch bzero calloc div \
    drand48 execl execle execlp execv execve execvp exit ffs ffsl ffsll fork fprintf fputc fputs free fscanf fwrite \
    getenv gettext imaxabs index isalnum isalpha isascii isblank iscntrl isdigit isgraph islower isprint ispunct \
    isspace isupper isxdigit labs ldiv llabs lldiv malloc memchr memcmp memcpy memmove mempcpy memset printf putc \
    putchar puts qsort rand random realloc remove rename rindex scanf select snprintf sprintf srand sscanf stpcpy \
    stpncpy strcasecmp strcat strchr strcmp strcpy strcspn strdup strerror strftime strlen strncasecmp strncat strncmp \
    strncpy strndup strnlen strpbrk strrchr strspn strstr strtod strtok strtol system toascii tolower toupper vfprintf \
    vprintf vsnprintf vsprintf";

const C_PREFIXES: [&str; 9] =
    ["M_", "FP_", "HUGE_VAL", "MATH_ERR", "cblas_", "Cblas", "CBLAS", "LAPACK", "lapack_"];

fn lists(words: &str, name: &str) -> bool {
    words.split_whitespace().any(|word| word == name)
}

fn check(name: &str, is_taken: bool) -> Result<()> {
    let is_identifier = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let error = Error::domain(format!("a function in generated code cannot be called `{name}`"));
    match (is_identifier, is_taken) {
        (true, false) => Ok(()),
        (true, true) => {
            Err(error.with_hint(format!("the language or its library has that name; try my_{name}_value")))
        }
        (false, _) => Err(error.with_hint("a name is a letter, then letters, digits and underscores")),
    }
}

/// Refuses what is no identifier in C, or one that the language or its library has.
pub fn check_c_name(name: &str) -> Result<()> {
    let stems = [Some(name), name.strip_suffix(['f', 'l'])].into_iter().flatten();
    let mut stems = stems.flat_map(|stem| [Some(stem), stem.strip_prefix('c')]).flatten();
    let is_taken = lists(C_WORDS, name)
        || lists(LIBRARY, name)
        || stems.any(|stem| lists(MATHEMATICAL, stem) && name != "arg")
        || C_PREFIXES.iter().any(|prefix| name.starts_with(prefix))
        || ["size_t", "float_t", "double_t", "wchar_t", "div_t"].contains(&name);
    check(name, is_taken)
}

pub(super) fn check_rust_name(name: &str) -> Result<()> {
    check(name, lists(RUST_WORDS, name))
}
