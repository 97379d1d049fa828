# The module's libraries, each unpacked from its pinned tarball, and compiled only as far as needed.

WASM_SOURCES ?= $(BUILD)/sources
UNPACKED = $(WASM)/libraries
RECIPE = share/wasm/libraries.mk $(WASM)/compiler
LIBRARY_CC = $(WASM_CC) -w -DNDEBUG

$(WASM)/fetched: share/wasm/sources
	share/wasm/fetch $(WASM_SOURCES)
	@mkdir -p $(@D) && touch $@

$(UNPACKED)/%/unpacked: $(WASM)/fetched
	rm -rf $(@D) && mkdir -p $(@D)
	tar -x -C $(@D) --strip-components=1 --no-same-owner \
		-f $(WASM_SOURCES)/$$(awk '$$1 == "$*" { print $$3 }' share/wasm/sources)
	@touch $@

library_objects = $(patsubst %,$(UNPACKED)/$(1)/%.o,$(2))

# BearSSL, for its AES without tables.

BEARSSL = $(UNPACKED)/bearssl
BEARSSL_INCLUDE = -isystem $(BEARSSL)/inc -isystem $(BEARSSL)/src
BEARSSL_OBJECTS = $(call library_objects,bearssl,src/symcipher/aes_ct src/symcipher/aes_ct_enc)

$(BEARSSL)/%.o: $(BEARSSL)/unpacked $(RECIPE)
	$(LIBRARY_CC) -O2 $(BEARSSL_INCLUDE) -c -o $@ $(@:.o=.c)

# GMP, for its loops over limbs. Its generators run on this machine.

GMP = $(UNPACKED)/gmp
GMP_OBJECTS = $(call library_objects,gmp,memory mp_set_fns $(addprefix mpn/generic/,add_n \
	cmp cnd_add_n cnd_sub_n com copyi lshift mul_basecase neg rshift sec_mul sec_sqr \
	sec_tabselect sqr_basecase sub_n zero))

$(GMP)/gmp.h: $(GMP)/unpacked share/wasm/gmp-config.h
	cp share/wasm/gmp-config.h $(GMP)/config.h
	cp $(GMP)/mpn/generic/gmp-mparam.h $(GMP)
	cd $(GMP) && for table in fac fib bases; do $(CC) -w -o gen-$$table gen-$$table.c || exit; done
	cd $(GMP) && ./gen-fac 32 0 >fac_table.h && ./gen-fib header 32 0 >fib_table.h && \
		./gen-bases header 32 0 >mp_bases.h
	sed 's/@GMP_LIMB_BITS@/32/; s/@DEFN_LONG_LONG_LIMB@//; s/@[A-Za-z_]*@/0/' $(GMP)/gmp-h.in >$@

# Optimised, these turn their masks into `select`, for which a browser may use a branch.
GMP_MASKED = cnd_add_n cnd_sub_n sec_tabselect

$(GMP)/%.o: $(GMP)/gmp.h $(RECIPE)
	$(LIBRARY_CC) $(if $(filter $(GMP_MASKED),$(notdir $*)),-O0,-O2) \
		-I$(GMP) -D__GMP_WITHIN_GMP -DOPERATION_$(notdir $*) -c -o $@ $(@:.o=.c)

# libsodium, without its sources of randomness: cmd/wasm/system has the only one. Its own script
# for WASI is no use, since it makes signatures random.

SODIUM = $(UNPACKED)/sodium/src/libsodium
SODIUM_OBJECTS = $(call library_objects,sodium/src/libsodium,$(addprefix crypto_, \
	aead/xchacha20poly1305/sodium/aead_xchacha20poly1305 box/crypto_box box/crypto_box_easy \
	box/crypto_box_seal box/curve25519xsalsa20poly1305/box_curve25519xsalsa20poly1305 \
	core/ed25519/core_ed25519 core/ed25519/core_ristretto255 core/ed25519/ref10/ed25519_ref10 \
	core/hchacha20/core_hchacha20 core/hsalsa20/ref2/core_hsalsa20_ref2 core/salsa/ref/core_salsa_ref \
	generichash/crypto_generichash generichash/blake2b/ref/blake2b-compress-ref \
	generichash/blake2b/ref/blake2b-ref generichash/blake2b/ref/generichash_blake2b \
	hash/sha512/cp/hash_sha512_cp onetimeauth/poly1305/donna/poly1305_donna \
	onetimeauth/poly1305/onetimeauth_poly1305 pwhash/argon2/argon2-core \
	pwhash/argon2/argon2-fill-block-ref scalarmult/crypto_scalarmult \
	scalarmult/curve25519/ref10/x25519_ref10 scalarmult/curve25519/scalarmult_curve25519 \
	scalarmult/ristretto255/ref10/scalarmult_ristretto255_ref10 secretbox/crypto_secretbox_easy \
	sign/crypto_sign sign/ed25519/ref10/keypair sign/ed25519/ref10/open sign/ed25519/ref10/sign \
	stream/chacha20/ref/chacha20_ref stream/chacha20/stream_chacha20 stream/salsa20/ref/salsa20_ref \
	stream/salsa20/stream_salsa20 verify/sodium/verify) \
	randombytes/randombytes sodium/codecs sodium/core sodium/runtime sodium/utils)

$(SODIUM)/include/sodium/version.h: $(UNPACKED)/sodium/unpacked
	cp $(UNPACKED)/sodium/builds/msvc/version.h $@

$(SODIUM)/%.o: $(SODIUM)/include/sodium/version.h $(RECIPE)
	$(LIBRARY_CC) -O2 -fno-strict-aliasing -fwrapv -I$(SODIUM)/include/sodium -D_GNU_SOURCE \
		-D_WASI_EMULATED_SIGNAL -DCONFIGURED -DNATIVE_LITTLE_ENDIAN -DHAVE_EXPLICIT_BZERO \
		-DHAVE_INLINE_ASM -c -o $@ $(@:.o=.c)

# SQLite is most of the download, so it loses what a wallet does not use. That changes its parser,
# which its own makefile generates.

SQLITE = $(UNPACKED)/sqlite
SQLITE_OPTIONS = -DSQLITE_OS_OTHER -DSQLITE_THREADSAFE=0 -DSQLITE_TEMP_STORE=3 \
	-DSQLITE_DEFAULT_MEMSTATUS=0 -DSQLITE_UNTESTABLE $(addprefix -DSQLITE_OMIT_,ANALYZE AUTHORIZATION \
	AUTOINCREMENT AUTOMATIC_INDEX AUTOVACUUM BETWEEN_OPTIMIZATION COMPILEOPTION_DIAGS COMPLETE \
	DATETIME_FUNCS DECLTYPE DEPRECATED DESERIALIZE EXPLAIN FOREIGN_KEY GET_TABLE INCRBLOB \
	INTEGRITY_CHECK INTROSPECTION_PRAGMAS JSON LIKE_OPTIMIZATION LOAD_EXTENSION LOCALTIME LOOKASIDE \
	OR_OPTIMIZATION PROGRESS_CALLBACK QUICKBALANCE REINDEX SHARED_CACHE TCL_VARIABLE TRACE UTF16 \
	WAL WINDOWFUNC)

$(SQLITE)/made/sqlite3.c: $(SQLITE)/unpacked share/wasm/libraries.mk
	rm -rf $(@D) && mkdir $(@D)
	MAKEFLAGS= make -s -C $(@D) -f ../main.mk TOP=.. BCC='$(CC) -w' OPTS='$(SQLITE_OPTIONS)' \
		sqlite3.c >$(@D)/log 2>&1 || { cat $(@D)/log >&2 && false; }

# Inlining makes its largest functions larger, and a browser then takes longer to compile them.
$(SQLITE)/sqlite3.o: $(SQLITE)/made/sqlite3.c $(RECIPE)
	$(LIBRARY_CC) -Oz -fno-inline $(SQLITE_OPTIONS) -c -o $@ $<

LIBRARY_HEADERS = $(SQLITE)/made/sqlite3.c $(GMP)/gmp.h $(SODIUM)/include/sodium/version.h \
	$(BEARSSL)/unpacked
LIBRARY_INCLUDE = -isystem $(SQLITE)/made -isystem $(GMP) -isystem $(SODIUM)/include

$(WASM)/libraries.a: $(SQLITE)/sqlite3.o $(SODIUM_OBJECTS) $(GMP_OBJECTS) $(BEARSSL_OBJECTS)
