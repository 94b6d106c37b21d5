// Stops elaboration if a parameter has an illegal value. Makes no logic.
//
// Verilog-2005 has no $error, so a broken rule instantiates a module that does not exist, and the
// tool's message shows its name. The limits are those of `atomesh gen` for the same keys.
`include "atomesh_defs.vh"
`default_nettype none

module atomesh_limits #(`ATOMESH_UNIT_PARAMS);
  localparam KIB = 1024, MIB = 1024 * KIB, GIB = 1024 * MIB;
  localparam LINE = 4 * LINE_WORDS;
  localparam LOG_ENTRY = `ATOMESH_WRITE_THROUGH ? 4 : 4 + LINE;

  function outside(input integer value, input integer least, input integer most);
    outside = value < least || value > most;
  endfunction

  function no_power_of_two(input integer value, input integer least, input integer most);
    no_power_of_two = outside(value, least, most) || (value & value - 1) != 0;
  endfunction

  // Only the first broken rule is reported, so each may rely on those before it.
  generate
    // The network
    if (outside(CORES, 1, 1024)) begin : g_cores
      CORES_must_be_from_1_to_1024 u_error ();
    end else if (`ATOMESH_BUS && CORES > 64) begin : g_cores_on_bus
      CORES_must_be_at_most_64_on_a_bus u_error ();
    end else if (outside(BANKS, 1, 4096)) begin : g_banks
      BANKS_must_be_from_1_to_4096 u_error ();
    end else if (`ATOMESH_REGIONS && BANKS != CORES + 3) begin : g_banks_of_regions
      BANKS_must_be_CORES_plus_3_for_regions u_error ();
    end else if (ID_W != `ATOMESH_INDEX_W(`ATOMESH_NODES)) begin : g_id_w
      ID_W_follows_from_CORES_and_BANKS_and_must_not_be_set u_error ();
    end else if (`ATOMESH_BUS && (MESH_W != `ATOMESH_NODES || MESH_H != 1)) begin : g_mesh_of_bus
      MESH_W_and_MESH_H_must_not_be_set_for_a_bus u_error ();
    end else if (`ATOMESH_BUS && HOP_CYCLES != 1) begin : g_hops_of_bus
      HOP_CYCLES_must_not_be_set_for_a_bus u_error ();
    end else if (outside(MESH_W, 1, 4096)) begin : g_mesh_w
      MESH_W_must_be_from_1_to_4096 u_error ();
    end else if (outside(MESH_H, 1, 4096)) begin : g_mesh_h
      MESH_H_must_be_from_1_to_4096 u_error ();
    end else if (MESH_W * MESH_H > 4096) begin : g_large_mesh
      MESH_W_times_MESH_H_must_be_at_most_4096 u_error ();
    end else if (MESH_W * MESH_H < `ATOMESH_NODES) begin : g_small_mesh
      MESH_W_times_MESH_H_must_be_at_least_CORES_and_BANKS u_error ();
    end else if (outside(HOP_CYCLES, 1, 64)) begin : g_hop_cycles
      HOP_CYCLES_must_be_from_1_to_64 u_error ();
    end else if (outside(FIFO_DEPTH, 2, 256)) begin : g_fifo_depth
      FIFO_DEPTH_must_be_from_2_to_256 u_error ();

    // The caches
    end else if (no_power_of_two(LINE_WORDS, 1, 16)) begin : g_line_words
      LINE_WORDS_must_be_1_2_4_8_or_16 u_error ();
    end else if (no_power_of_two(WAYS, 1, 4)) begin : g_ways
      WAYS_must_be_1_2_or_4 u_error ();
    end else if (no_power_of_two(CACHE_BYTES, 8, MIB)) begin : g_cache_bytes
      CACHE_BYTES_must_be_a_power_of_two_from_8_to_1M u_error ();
    end else if (CACHE_BYTES < `ATOMESH_MAX(WAYS, 2) * LINE) begin : g_small_cache
      CACHE_BYTES_must_hold_2_lines_of_LINE_WORDS_and_1_for_each_of_the_WAYS u_error ();
    end else if (outside(WRITE_BUFFER, 0, 64)) begin : g_write_buffer
      WRITE_BUFFER_must_be_from_0_to_64 u_error ();
    end else if (!`ATOMESH_ICACHE && ICACHE_BYTES != 0) begin : g_no_icache
      ICACHE_BYTES_must_be_0_in_a_design_generated_without_instruction_caches u_error ();
    end else if (`ATOMESH_ICACHE && no_power_of_two(ICACHE_BYTES, 2 * LINE, MIB)) begin : g_icache
      ICACHE_BYTES_must_be_a_power_of_two_from_2_lines_of_LINE_WORDS_to_1M u_error ();

    // The memory and the logs
    end else if (outside(MEMORY_BYTES, 4, GIB)) begin : g_memory_bytes
      MEMORY_BYTES_must_be_from_4_to_1024M u_error ();
    end else if (MEMORY_BYTES % LINE != 0) begin : g_memory_lines
      MEMORY_BYTES_must_be_whole_lines_of_LINE_WORDS u_error ();
    end else if (`ATOMESH_COMMIT_TID && MEMORY_LINES < BANKS) begin : g_memory_for_tid
      MEMORY_BYTES_must_have_a_line_for_each_of_the_BANKS_under_commit_tid u_error ();
    end else if (outside(MEMORY_LATENCY, 1, 65535)) begin : g_memory_latency
      MEMORY_LATENCY_must_be_from_1_to_65535 u_error ();
    end else if (no_power_of_two(DIRECTORY_CACHE, 2, MIB)) begin : g_directory_cache
      DIRECTORY_CACHE_must_be_a_power_of_two_from_2_to_1M u_error ();
    end else if (outside(LOG_BYTES, LOG_ENTRY, GIB) || LOG_BYTES % 4 != 0) begin : g_log_bytes
      LOG_BYTES_must_be_a_multiple_of_4_from_one_entry_of_LINE_WORDS_to_1024M u_error ();
    end else if (no_power_of_two(LOG_BUFFER, `ATOMESH_MAX(2 * LINE_WORDS, 4), 4096)) begin : g_log
      LOG_BUFFER_must_be_a_power_of_two_from_4_to_4096_and_hold_2_lines_of_LINE_WORDS u_error ();
    end else if (LOG_LINES > (GIB / LINE - MEMORY_LINES) / CORES) begin : g_address_space
      MEMORY_BYTES_and_LOG_BYTES_for_each_of_the_CORES_must_fit_in_1024M u_error ();
`ifdef ATOMESH_HAS_AXI
    end else if (DRAM_KIB > `ATOMESH_DRAM_ROOM_KIB) begin : g_dram
      MEMORY_BYTES_with_LOG_BYTES_and_the_directories_must_fit_in_the_DRAM u_error ();
`endif

    // The regions
    end else if (outside(CODE_BYTES, 4, GIB) || `ATOMESH_REGIONS && CODE_BYTES % LINE != 0)
    begin : g_code_bytes
      CODE_BYTES_must_be_whole_lines_of_LINE_WORDS_up_to_1024M u_error ();
    end else if (outside(DATA_BYTES, 4, GIB) || `ATOMESH_REGIONS && DATA_BYTES % LINE != 0)
    begin : g_data_bytes
      DATA_BYTES_must_be_whole_lines_of_LINE_WORDS_up_to_1024M u_error ();
    end else if (no_power_of_two(STACK_BYTES, `ATOMESH_REGIONS ? LINE : 4, GIB)) begin : g_stacks
      STACK_BYTES_must_be_a_power_of_two_from_a_line_of_LINE_WORDS_to_1024M u_error ();
    end else if (`ATOMESH_REGIONS && STACK_LINES > (MEMORY_LINES - HEAP_LINE - 1) / CORES)
    begin : g_heap
      MEMORY_BYTES_must_leave_a_heap_beside_CODE_BYTES_DATA_BYTES_and_STACK_BYTES u_error ();

    // A memory image, which the generator has dealt out to the banks
`ifdef ATOMESH_HAS_MEMORY_INIT
    end else if (MEMORY_BYTES < `ATOMESH_IMAGE_BYTES) begin : g_image_size
      MEMORY_BYTES_must_hold_the_memory_image u_error ();
    end else if (BANKS != `ATOMESH_BANKS) begin : g_image_banks
      BANKS_must_be_as_generated_for_a_memory_image u_error ();
    end else if (!`ATOMESH_REGIONS && BANKS > 1 && LINE_WORDS != `ATOMESH_LINE_WORDS)
    begin : g_image_lines
      LINE_WORDS_must_be_as_generated_for_a_memory_image u_error ();
    end else if (`ATOMESH_REGIONS && (MEMORY_BYTES != `ATOMESH_MEMORY_BYTES
        || CODE_BYTES != `ATOMESH_CODE_BYTES || DATA_BYTES != `ATOMESH_DATA_BYTES
        || STACK_BYTES != `ATOMESH_STACK_BYTES)) begin : g_image_regions
      MEMORY_BYTES_CODE_BYTES_DATA_BYTES_and_STACK_BYTES_must_be_as_generated_for_a_memory_image
          u_error ();
`endif

    // Transactions
    end else if (outside(SPEC_STORE_LINES, 1, 256)) begin : g_spec_store_lines
      SPEC_STORE_LINES_must_be_from_1_to_256 u_error ();
    end else if (no_power_of_two(COMMIT_SLOTS, 2, 64)) begin : g_commit_slots
      COMMIT_SLOTS_must_be_a_power_of_two_from_2_to_64 u_error ();
    end else if (no_power_of_two(SIGNATURE_BITS, 32, 2048)) begin : g_signature_bits
      SIGNATURE_BITS_must_be_a_power_of_two_from_32_to_2048 u_error ();
    end else if (no_power_of_two(BACKOFF_MAX, 2, MIB)) begin : g_backoff_max
      BACKOFF_MAX_must_be_a_power_of_two_from_2_to_1M u_error ();
    end else if (no_power_of_two(BACKOFF_BASE, 2, BACKOFF_MAX)) begin : g_backoff_base
      BACKOFF_BASE_must_be_a_power_of_two_from_2_to_BACKOFF_MAX u_error ();
    end else if (outside(NESTING_RETRIES, 0, 65535)) begin : g_nesting_retries
      NESTING_RETRIES_must_be_from_0_to_65535 u_error ();
    end else if (outside(SERIAL_AFTER, 0, 65535)) begin : g_serial_after
      SERIAL_AFTER_must_be_from_0_to_65535 u_error ();
    end else if (outside(SERIAL_GRACE, 0, MIB - 1)) begin : g_serial_grace
      SERIAL_GRACE_must_be_from_0_to_1048575 u_error ();
    end else if (outside(PROMISE_CYCLES, 1, MIB - 1)) begin : g_promise_cycles
      PROMISE_CYCLES_must_be_from_1_to_1048575 u_error ();
    end
  endgenerate
endmodule

`default_nettype wire
