# Arty A7-35, revisions D and E. The pins are from Arty-A7-35-Master.xdc of
# github.com/Digilent/digilent-xdc. Vivado derives the system's clock from the oscillator's.
set_property PACKAGE_PIN E3 [get_ports oscillator_i]
create_clock -name oscillator -period 10 [get_ports oscillator_i]

# BTN0
set_property PACKAGE_PIN D9 [get_ports button_i]

# To the USB serial chip
set_property PACKAGE_PIN D10 [get_ports tx_o]

# LD4 to LD6
set_property PACKAGE_PIN H5 [get_ports {led_o[0]}]
set_property PACKAGE_PIN J5 [get_ports {led_o[1]}]
set_property PACKAGE_PIN T9 [get_ports {led_o[2]}]

set_property IOSTANDARD LVCMOS33 [get_ports *]
set_property CFGBVS VCCO [current_design]
set_property CONFIG_VOLTAGE 3.3 [current_design]

set_false_path -from [get_ports button_i]
set_false_path -to [get_ports {tx_o led_o[*]}]
