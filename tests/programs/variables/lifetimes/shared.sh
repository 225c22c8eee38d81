(global total 5 onlyInCounter 40)
