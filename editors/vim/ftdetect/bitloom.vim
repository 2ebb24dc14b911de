" The .bf of Bologna and brainfuck, and Boolshit's .txt, are left to `:setfiletype`.
autocmd BufNewFile,BufRead *.bx setlocal filetype=boolx
autocmd BufNewFile,BufRead *.bologna setlocal filetype=bologna
autocmd BufNewFile,BufRead *.b,*.brainfuck setlocal filetype=brainfuck
autocmd BufNewFile,BufRead *.bfu setlocal filetype=booleanfu
autocmd BufNewFile,BufRead *.bsh setlocal filetype=boolshit
