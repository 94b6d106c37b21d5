# Builds the self-test for the Arty A7-35. From the design's folder:
#
#   vivado -mode batch -source board/arty-a7.tcl [-tclargs MHZ]
#
# The reports go to synth/arty-a7/, and so does the bitstream if the clock is met.
set mhz [expr {$argc > 0 ? [lindex $argv 0] : 60}]
set out synth/arty-a7
file mkdir $out

set list [open board/self_test.f]
read_verilog [concat [read $list] board/atomesh_arty_a7.v]
close $list
read_xdc board/arty-a7.xdc

synth_design -top atomesh_arty_a7 -part xc7a35ticsg324-1L -include_dirs rtl -generic MHZ=$mhz
opt_design
place_design
route_design
report_utilization -hierarchical -file $out/utilization.txt
report_timing_summary -file $out/timing.txt

set slack [get_property SLACK [get_timing_paths -setup]]
puts "Fmax: [expr {1000.0 / (1000.0 / $mhz - $slack)}] MHz"
if {$slack >= 0} {
  write_bitstream -force $out/self_test.bit
}
