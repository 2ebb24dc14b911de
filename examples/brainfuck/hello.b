[ Prints a greeting. A loop at the very start never runs, since its cell
  is 0, so it can hold prose with any punctuation. ]

++++++++++[                  ten times:
  >+++++++                     cell 1 gets 70
  >+++++++++++                 cell 2 gets 110
  >++++                        cell 3 gets 40
  >+                           cell 4 gets 10
  <<<<-
]
>++.                         H
>-----.                      i
>++++.------------.          a comma and a space
<+++++++++++.                t
-------------------.         a
+++++++++++++++.             p
-----------.                 e
>+.>.                        an exclamation mark and a newline
