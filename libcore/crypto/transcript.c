/* T(...): the hash from which every proof takes its challenge. */
#include "crypto/transcript.h"

void transcript_start(struct transcript *transcript, const char *label,
                      const struct proof_scope *scope)
{
    transcript->trace = scope->trace;
    transcript->copy = (struct writer){0};
    hash_start(&transcript->hash, NULL, label, TRANSCRIPT_OUTPUT_SIZE,
               scope->trace ? &transcript->copy : NULL);
    transcript_add(transcript, SPAN_OF(scope->charter));
    transcript_add(transcript, SPAN_OF(scope->inquiry));
    transcript_add(transcript, scope->prover);
    transcript_add(transcript, scope->binding);
}

void transcript_add(struct transcript *transcript, struct span field)
{
    hash_field(&transcript->hash, field);
}

void transcript_add_uint(struct transcript *transcript, uint64_t value)
{
    hash_uint(&transcript->hash, value);
}

void transcript_finish(struct transcript *transcript, uint8_t out[TRANSCRIPT_OUTPUT_SIZE])
{
    hash_finish(&transcript->hash, out);
    trace_value(transcript->trace, TRACE_HASHED, writer_span(&transcript->copy), "transcript");
    writer_release(&transcript->copy);
}
