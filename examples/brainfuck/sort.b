[ Bubble-sorts a line of up to 255 characters, and prints it before every
  pass. The characters stand in every fourth cell from cell 8 on, each
  less 10, so that a newline is the 0 that ends them. Cell 0 counts the
  passes, and cell 4 stays 0 to mark the left end.

  Neighbours are put in order without a comparison: the left one counts
  down, and takes 1 from the right one for as long as that has any. What
  it has taken is the smaller; the rest together make the larger. ]

>>>>>>>>++++++++++,----------[     read; the end of input leaves a newline
  [<<<<]<<<<+>>>>>>>>[>>>>]          one more pass
  ++++++++++,----------
]
<<<<[<<<<]<<<<
[
  ->>>>>>>>
  [++++++++++.---------->>>>]      print the line
  ++++++++++.----------            and a newline
  <<<<[<<<<]>>>>>>>>
  [                                for each character but the first:
    <<<<[->+<]>[->+                  count its left neighbour down
      >>>+<[-<<<<+>>>>>-]>[->]       which takes 1 if there is any
      <<<<<
    ]
    >[->>+<<]                        add the count to what is left
    >>>>>>
  ]
  <<<<[<<<<]<<<<
]
