"""The five dialects: vsa, kleene, softmux, softhalt and tensor_op."""
