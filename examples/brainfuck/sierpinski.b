[ Draws Sierpinski's triangle, which is Pascal's with a star for each odd
  number. A row is kept as groups of three cells, from cell 6 on: a space
  to print, the entry's lowest bit, and a spare. Cell 0 counts the rows,
  cell 2 holds a space, and the empty group at cell 3 marks the left end. ]

++++[>++++++++<-]                  32
>[-<+>>+>>>>+<<<<<]                rows and two spaces
>>>>>>+<<<<<<<                     the first row is a single 1
[
  -[->+>.<<]>[-<+>]                indent by the rows that are left
  >>>>>[                           for each entry from the left:
    >[-<++++++++++>>+<]<.            a 1 turns the space into a star
    >>[-<+<---------->>]<<.          and back; then a space
    >>>
  ]
  ++++++++++.                      a newline
  ++++++++++++++++++++++           which becomes the space of a new entry
  [                                for each entry from the right:
    <<[->+<]>[-<+>                   if its left neighbour is 1
      >>>+<[->-<]>[-<+>]<<<          then flip it
    ]<<
  ]
  <<<
]
