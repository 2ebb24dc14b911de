[ Prints a line of input backwards. The characters go into a row of
  cells, each less 10, so that a newline is the 0 that ends the loop. ]

+[                           cell 0 starts the loop
  >++++++++++,               read; the end of input leaves a newline
  ----------
]
<[<]>-                       clear cell 0 so that it marks the start
>[>]<                        go to the last character
[++++++++++.<]               restore and print each on the way back
++++++++++.                  a newline
