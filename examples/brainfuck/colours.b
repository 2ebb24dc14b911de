[ Paints a patch of colours with a terminal's escape sequences. Before
  three spaces it prints ESC, an opening bracket and 48;2;R;G;Bm, which
  sets the background. Red grows to the right, and green downwards.

  Cells  0  rows left         5  the digit 0     9  a newline
         2  green's tens      6  a semicolon    10, 11  patches left
         3  ESC               7  the letter m   12  red's hundreds
         4  the bracket       8  a space        13  red's tens ]

++++++++++[-                                    ten times:
  >>+++++>+++>+++++++++>+++++>++++++            cells 2 to 6
  >+++++++++++>+++>+>>>+++++>+++++              cells 7 to 13
  <<<<<<<<<<<<<
]
>>-->--->+>-->->->++>>>>-->--                   each to its exact value
<<<<<<<<<<<<<++++++++++[-                       ten rows:
  >>>>>>>>>>>++[-<++++++++++[-                    twice ten patches:
    <<<<<<<.>.>++++.++++.>.<------.-->.             ESC and 48;2;
    >>>>>>.>.+<<<<<<<<.>.                           the red
    <+.-<<<.>>>.>.                                  the green
    <++.--..>>.>...                                 the blue and m and three spaces
    >>
  ]>>+>----------<<]>--                           the red carries and then starts again
  <<<<<<<<<.>.>>>.>>.                             the usual colours and a newline
  <<<<<<<+<<                                      more green
]
