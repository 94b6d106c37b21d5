# GCC reads a file of this name when it links with -fgnu-tm. The runtime has what libitm would.
*link_itm:


