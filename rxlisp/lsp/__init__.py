"""The language server. Private, except as `rxlisp lsp`.

`server` speaks the protocol and never looks into a file. Each answer is a job, which a `worker` runs in
another process, on a `project`: the files as the editor has them.
"""
