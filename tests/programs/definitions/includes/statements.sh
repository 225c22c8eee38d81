(Print "from a header")
