// Modules for Yosys to make into AIGER.

module alu(input [15:0] a, b, input [2:0] op, output reg [15:0] result, output zero, less);
    always @* case (op)
        0: result = a + b;
        1: result = a - b;
        2: result = a & ~b;
        3: result = a ^ b;
        4: result = a << b[3:0];
        5: result = $signed(a) >>> b[3:0];
        default: result = a[4:0] * b[4:0];
    endcase
    assign zero = result == 0;
    assign less = $signed(a) < $signed(b);
endmodule

// Outputs that take no gate, an input that nothing reads, and names that the importer would choose itself.
module wiring(input g1, unused, input [1:0] \v#x , output same, opposite, high, low, output [1:0] twice, output g2);
    assign same = g1, opposite = ~g1, high = 1, low = 0;
    assign twice = {2{^{g1, \v#x }}};
    assign g2 = ~twice[0];
endmodule

module counter(input clock, output reg [1:0] count);
    always @(posedge clock) count <= count + 1;
endmodule
