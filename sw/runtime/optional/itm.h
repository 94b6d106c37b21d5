// What the barriers of the transactional memory ABI report to the transaction that they run in.
#pragma once

#include <stddef.h>

#define itm_will_write __atomesh_itm_will_write

/// Logs the old value, if software would have to restore it after a `__transaction_cancel`.
void itm_will_write(const void* place, size_t size);
