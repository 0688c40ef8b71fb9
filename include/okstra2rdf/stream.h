/* Input and output without files. A stream has a name, and wherever a call with this context takes a path,
 * that name stands for the stream. It also does what a file's name does: it appears in messages and in
 * default IRIs, and its extension chooses a format. A second stream of one name replaces the first. Since
 * 0.2. */
#ifndef OKSTRA2RDF_STREAM_H
#define OKSTRA2RDF_STREAM_H

#include <okstra2rdf/context.h>

/* Puts up to `size` bytes into `bytes`, and their number into `length`, which is 0 only at the end. Any
 * status but O2R_OK stops the call, which returns it. Unless the context's jobs are 1, this may run on
 * another thread while the call lasts. */
typedef o2r_status o2r_read_function(void *user, void *bytes, size_t size, size_t *length);
/* Takes all `size` bytes, on the caller's thread. Any status but O2R_OK stops the call, which returns it. */
typedef o2r_status o2r_write_function(void *user, const void *bytes, size_t size);

/* The bytes are not copied, and must stay until the stream is removed. They can be read any number of times,
 * and a schema finds its includes among the streams. */
O2R_API void o2r_stream_from_memory(o2r_context *context, const char *name, const void *bytes, size_t size);
/* Like a pipe, this is read once. */
O2R_API void o2r_stream_from_callback(o2r_context *context, const char *name, o2r_read_function *read,
                                      void *user);

/* Like a file, this changes only when an output is complete. See o2r_stream_bytes. */
O2R_API void o2r_stream_to_memory(o2r_context *context, const char *name);
/* Like a pipe, this gets the output piece by piece, even if the call fails later. */
O2R_API void o2r_stream_to_callback(o2r_context *context, const char *name, o2r_write_function *write,
                                    void *user);

/* What was last written to a stream in memory, followed by a NUL that `size` does not count. NULL if there is
 * no such stream. The context owns the bytes, until the stream is written again or removed. Its name can also
 * be given as an input. */
O2R_API const char *o2r_stream_bytes(size_t *size, const o2r_context *context, const char *name);

/* Call it when no sink writes to the stream. Freeing the context removes all its streams. */
O2R_API void o2r_stream_remove(o2r_context *context, const char *name);

#endif
