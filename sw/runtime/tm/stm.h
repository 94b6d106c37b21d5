// What malloc() and free() report to the software transaction that they run in.
#pragma once

#define stm_note_allocation __atomesh_stm_note_allocation
#define stm_defer_free __atomesh_stm_defer_free

/// The block is freed if the transaction restarts.
void stm_note_allocation(void* memory);

/// The block is freed when the transaction commits.
void stm_defer_free(void* memory);
