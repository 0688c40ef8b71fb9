/* The hash functions, through Nettle. */
#include "sparql/functions/families.h"

#include <nettle/base16.h>
#include <nettle/nettle-meta.h>

typedef enum HashKind {
    HASH_MD5,
    HASH_SHA1,
    HASH_SHA256,
    HASH_SHA384,
    HASH_SHA512
} HashKind;

static const struct nettle_hash *const hashes[] = {
    [HASH_MD5] = &nettle_md5,       [HASH_SHA1] = &nettle_sha1,     [HASH_SHA256] = &nettle_sha256,
    [HASH_SHA384] = &nettle_sha384, [HASH_SHA512] = &nettle_sha512,
};

static bool evaluate_hash(Operand *result, const Call *call)
{
    const Operand *string = &call->arguments[0];
    if (string->type != OPERAND_STRING)
        return false;
    const struct nettle_hash *hash = hashes[call->function->variant];
    Arena *arena = &call->workspace->scratch->arena;
    void *state = arena_alloc(arena, hash->context_size);
    uint8_t *digest = arena_alloc(arena, hash->digest_size);
    hash->init(state);
    hash->update(state, string->text.length, (const uint8_t *)string->text.data);
    hash->digest(state, hash->digest_size, digest);
    const size_t length = BASE16_ENCODE_LENGTH((size_t)hash->digest_size);
    char *digits = arena_alloc(arena, length);
    base16_encode_update(digits, hash->digest_size, digest);
    *result = operand_string((Text){digits, length});
    return true;
}

const Function hash_functions[] = {
    {"MD5", 1, 1, evaluate_hash, HASH_MD5, 0},       {"SHA1", 1, 1, evaluate_hash, HASH_SHA1, 0},
    {"SHA256", 1, 1, evaluate_hash, HASH_SHA256, 0}, {"SHA384", 1, 1, evaluate_hash, HASH_SHA384, 0},
    {"SHA512", 1, 1, evaluate_hash, HASH_SHA512, 0}, {0},
};
