// A document made of titled parts, on as many pages as it takes.
#import "page.typ": *
#show: paper

#masthead(data.subtitle)
#for each in data.parts { part(each) }
