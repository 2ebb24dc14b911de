" Vim syntax file for BoolX
if exists("b:current_syntax")
  finish
endif

syntax match Identifier "[><|+=-]"
syntax match Constant "[_^*%]"
syntax match Special "[][#&]"
syntax match Conditional /[?"!;]/
syntax match Statement "['@~]"
syntax match Type "[:/\\$]"
syntax match Error "}"
syntax region boolxComment start="{" end="}" contains=boolxComment,@Spell
highlight default link boolxComment Comment
syntax match Comment "\%^#! \=/.*"

let b:current_syntax = "boolx"
