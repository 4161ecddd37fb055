/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* An array that grows without taking more memory: what does not fit goes to a temporary file. */
#ifndef SRCDRV_IO_SPOOL_H
#define SRCDRV_IO_SPOOL_H

#include <srcdrv/text.h>

struct spool;

struct spool *spool_new(size_t record_bytes, size_t memory_bytes);
u64 spool_count(const struct spool *spool);
void *spool_add(struct spool *spool);
void *spool_edit(struct spool *spool, u64 index);
const void *spool_read(struct spool *spool, u64 index);
void spool_clear(struct spool *spool);
int spool_check(const struct spool *spool, struct srcdrv_error *error);
void spool_free(struct spool *spool);

#endif /* SRCDRV_IO_SPOOL_H */
