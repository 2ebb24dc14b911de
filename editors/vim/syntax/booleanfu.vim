" Vim syntax file for BooleanFu
if exists("b:current_syntax")
  finish
endif
scriptencoding utf-8

syntax match Operator "[vx¬^]"
syntax match Special "[ioU]"
syntax match Delimiter "[()]"
syntax match Identifier "\[\_[^][(){}]*\]"
syntax match Constant "\[\_s*[01]\_s*\]"
syntax match Type "{\_s*\d\+\_s*}"
syntax match Comment "#.*" contains=@Spell
syntax match Comment "\%^#! \=/.*"

let b:current_syntax = "booleanfu"
