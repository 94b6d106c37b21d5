// An open child would publish the registers that its ancestors have saved on the stack. So the
// adapter makes the transaction irrevocable before such a child stores there.
#include <atomesh/tm.h>
#include <stdint.h>

#include "platform/context.h"

/// The thread's variables and its context lie above its frames.
void __atomesh_guard_stack(void) {
  atomesh_write(ATOMESH_REG_STACK_START, stack_start());
  atomesh_write(ATOMESH_REG_STACK_END, (uintptr_t)(self + 1));
}
